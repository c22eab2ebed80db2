package org.sphaera.connectors;

import java.util.List;
import org.apache.beam.sdk.io.FileSystem;
import org.apache.beam.sdk.io.FileSystemRegistrar;
import org.apache.beam.sdk.options.PipelineOptions;

/** Offers the file systems to Beam, which asks before every pipeline. They connect when used. */
public final class Registrar implements FileSystemRegistrar {
  private static final List<FileSystem<?>> SYSTEMS =
      List.of(
          new StoreFileSystem("s3", () -> new S3()), new StoreFileSystem("hdfs", () -> new Hdfs()));

  /** For the service loader. */
  public Registrar() {}

  @Override
  public Iterable<FileSystem<?>> fromOptions(PipelineOptions options) {
    return SYSTEMS;
  }
}

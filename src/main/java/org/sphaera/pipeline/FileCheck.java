package org.sphaera.pipeline;

import java.io.Serializable;
import java.util.List;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.Stages;
import org.sphaera.store.codec.SealedFiles;
import org.sphaera.store.run.Store;

/** The pipeline that checks a commit's files at recovery. It fails at a file that is not whole. */
public record FileCheck(Job job, List<Files> files) implements Stages.SweepOnly {

  /** The files of a series from index 0 up to {@code count}. */
  public record Files(Store.Series series, int count) implements Serializable {}

  public static FileCheck of(Job job, List<Files> files) {
    return new FileCheck(
        job.withShards(files.stream().mapToInt(Files::count).max().orElse(0)), files);
  }

  @Override
  public void sweep(int index) {
    for (Files some : files) {
      if (index < some.count) {
        SealedFiles.verify(some.series.path(index));
      }
    }
  }
}

import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.MiniDFSCluster;

/** An HDFS of one name node and one data node on loopback, for trials: MiniHdfs PORT FOLDER. */
final class MiniHdfs {
  private MiniHdfs() {}

  public static void main(String[] arguments) throws Exception {
    Configuration settings = new Configuration();
    settings.set(MiniDFSCluster.HDFS_MINIDFS_BASEDIR, arguments[1]);
    settings.set("dfs.datanode.hostname", "127.0.0.1");
    MiniDFSCluster cluster =
        new MiniDFSCluster.Builder(settings).nameNodePort(Integer.parseInt(arguments[0])).build();
    cluster.waitActive();
    System.out.println("HDFS is up at " + cluster.getURI());
    Thread.currentThread().join();
  }
}

import java.io.File;
import java.net.InetSocketAddress;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hbase.HBaseConfiguration;
import org.apache.hadoop.hbase.LocalHBaseCluster;
import org.apache.hadoop.hbase.client.ConnectionFactory;
import org.apache.hadoop.hbase.master.HMaster;
import org.apache.hadoop.hbase.regionserver.HRegionServer;
import org.apache.zookeeper.server.ServerCnxnFactory;
import org.apache.zookeeper.server.ZooKeeperServer;

/** Starts or stops a standalone HBase 1.1 or 2.0, whose own launcher would open ZooKeeper on every interface. */
public class Standalone {
  public static void main(String[] args) {
    // HBase 1.1 can't parse a later Java's version, and the command line can't override it.
    System.setProperty("java.version", "1.8.0_402");
    try {
      if (args[0].equals("start")) run();
      else ConnectionFactory.createConnection(HBaseConfiguration.create()).getAdmin().shutdown();
      System.exit(0);
    } catch (Throwable error) {
      error.printStackTrace();
      Runtime.getRuntime().halt(1);
    }
  }

  private static void run() throws Exception {
    startZooKeeper(HBaseConfiguration.create());
    // The cluster overwrites the ports in the configuration that it is given, so each server gets a fresh one.
    LocalHBaseCluster cluster =
        new LocalHBaseCluster(HBaseConfiguration.create(), 0, 0, HMaster.class, HRegionServer.class);
    cluster.addMaster(HBaseConfiguration.create(), 0);
    cluster.addRegionServer(HBaseConfiguration.create(), 0);
    cluster.startup();
    cluster.join();
  }

  private static void startZooKeeper(Configuration site) throws Exception {
    String prefix = "hbase.zookeeper.property.";
    File data = new File(site.get(prefix + "dataDir"));
    data.mkdirs();
    ZooKeeperServer server = new ZooKeeperServer(data, data, ZooKeeperServer.DEFAULT_TICK_TIME);
    server.setMaxSessionTimeout(site.getInt(prefix + "maxSessionTimeout", -1));
    InetSocketAddress address =
        new InetSocketAddress(site.get(prefix + "clientPortAddress"), site.getInt(prefix + "clientPort", 0));
    ServerCnxnFactory.createFactory(address, site.getInt(prefix + "maxClientCnxns", 0)).startup(server);
    // After a restart, the new master would wait for the old one's session to expire.
    for (long session : server.getZKDatabase().getSessions()) server.closeSession(session);
  }
}

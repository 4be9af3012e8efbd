package dev.inodium.cases;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.zookeeper.ZooDefs;
import org.apache.zookeeper.server.Request;
import org.apache.zookeeper.server.persistence.FileTxnLog;
import org.apache.zookeeper.server.persistence.TxnLog;
import org.apache.zookeeper.txn.SetDataTxn;
import org.apache.zookeeper.txn.TxnHeader;

/** ZooKeeper's transaction log, which begins a new file each time that it is opened. */
final class ZooKeeperStore implements Store {
  static {
    FileTxnLog.setPreallocSize(8192);
  }

  @Override
  public void append(Path directory, List<String> records, Consumer<String> committed)
      throws IOException {
    try (FileTxnLog log = new FileTxnLog(directory.toFile())) {
      long zxid = read(directory).size();
      for (String record : records) {
        TxnHeader header = new TxnHeader(1, 0, ++zxid, 0, ZooDefs.OpCode.setData);
        log.append(
            new Request(
                1,
                0,
                ZooDefs.OpCode.setData,
                header,
                new SetDataTxn("/record", record.getBytes(UTF_8), 0),
                zxid));
        log.commit();
        committed.accept(record);
      }
    }
  }

  @Override
  public List<String> read(Path directory) throws IOException {
    List<String> records = new ArrayList<>();
    try (FileTxnLog log = new FileTxnLog(directory.toFile());
        TxnLog.TxnIterator entries = log.read(1)) {
      for (boolean more = entries.getHeader() != null; more; more = entries.next()) {
        records.add(new String(((SetDataTxn) entries.getTxn()).getData(), UTF_8));
      }
    }
    return records;
  }
}

package dev.inodium.cases;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** A table in an embedded database. */
abstract class SqlStore implements Store {
  abstract Connection connect(Path directory) throws SQLException;

  /** What the database needs after a commit, to make it durable. */
  void sync(Statement statement) throws SQLException {}

  /** What the database needs to let go of its files. */
  void shutDown(Path directory) throws SQLException {}

  @Override
  public void append(Path directory, List<String> records, Consumer<String> committed)
      throws Exception {
    AutoCloseable shutDown = () -> shutDown(directory);
    try (shutDown;
        Connection connection = connect(directory);
        Statement statement = connection.createStatement()) {
      try (ResultSet tables = connection.getMetaData().getTables(null, null, "RECORDS", null)) {
        if (!tables.next()) {
          statement.execute(
              "CREATE TABLE RECORDS (ID INT GENERATED ALWAYS AS IDENTITY PRIMARY KEY, TEXT"
                  + " VARCHAR(2000))");
        }
      }
      for (String record : records) {
        statement.execute("INSERT INTO RECORDS (TEXT) VALUES ('" + record + "')");
        sync(statement);
        committed.accept(record);
      }
    }
  }

  @Override
  public List<String> read(Path directory) throws Exception {
    AutoCloseable shutDown = () -> shutDown(directory);
    try (shutDown;
        Connection connection = connect(directory);
        Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery("SELECT TEXT FROM RECORDS ORDER BY ID")) {
      List<String> records = new ArrayList<>();
      while (rows.next()) {
        records.add(rows.getString(1));
      }
      return records;
    }
  }

  static final class H2 extends SqlStore {
    @Override
    Connection connect(Path directory) throws SQLException {
      return DriverManager.getConnection(
          "jdbc:h2:" + directory + "/db;TRACE_LEVEL_FILE=0;DB_CLOSE_ON_EXIT=FALSE");
    }

    @Override
    void sync(Statement statement) throws SQLException {
      statement.execute("CHECKPOINT SYNC");
    }
  }

  static final class Derby extends SqlStore {
    static {
      System.setProperty("derby.stream.error.method", "java.io.Writer.nullWriter");
    }

    @Override
    Connection connect(Path directory) throws SQLException {
      return DriverManager.getConnection("jdbc:derby:" + directory + "/db;create=true");
    }

    /** Derby reports success by an exception, and so too that the database was not open. */
    @Override
    void shutDown(Path directory) throws SQLException {
      try {
        DriverManager.getConnection("jdbc:derby:" + directory + "/db;shutdown=true").close();
      } catch (SQLException e) {
        if (!Set.of("08006", "XJ004").contains(e.getSQLState())) {
          throw e;
        }
      }
    }
  }

  static final class Hsqldb extends SqlStore {
    @Override
    Connection connect(Path directory) throws SQLException {
      return DriverManager.getConnection(
          "jdbc:hsqldb:file:"
              + directory
              + "/db;shutdown=true;hsqldb.write_delay=false;hsqldb.default_table_type=cached");
    }
  }
}

package dev.inodium.cases;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.apache.logging.log4j.core.appender.FileAppender;
import org.apache.logging.log4j.core.config.NullConfiguration;
import org.apache.logging.log4j.core.impl.Log4jLogEvent;
import org.apache.logging.log4j.core.layout.PatternLayout;
import org.apache.logging.log4j.message.SimpleMessage;

/** A file appender that flushes each event, and passes errors on to its caller. */
final class Log4jStore implements Store {
  @Override
  public void append(Path directory, List<String> records, Consumer<String> committed) {
    FileAppender appender =
        FileAppender.newBuilder()
            .setName("records")
            .setConfiguration(new NullConfiguration())
            .setFileName(directory + "/records.log")
            .setImmediateFlush(true)
            .setIgnoreExceptions(false)
            .setLayout(PatternLayout.newBuilder().setPattern("%m\n").build())
            .build();
    appender.start();
    try {
      for (String record : records) {
        appender.append(Log4jLogEvent.newBuilder().setMessage(new SimpleMessage(record)).build());
        committed.accept(record);
      }
    } finally {
      appender.stop();
    }
  }

  /** Only whole lines count. */
  @Override
  public List<String> read(Path directory) throws IOException {
    String text = Files.readString(directory.resolve("records.log"));
    return text.substring(0, text.lastIndexOf('\n') + 1).lines().toList();
  }
}

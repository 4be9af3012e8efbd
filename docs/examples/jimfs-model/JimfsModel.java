import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import java.nio.file.FileSystem;
import java.util.function.Supplier;

/** Offers Jimfs to the grader, with the view that shows link counts. */
public class JimfsModel implements Supplier<FileSystem> {
  @Override
  public FileSystem get() {
    return Jimfs.newFileSystem(Configuration.unix().toBuilder().setAttributeViews("unix").build());
  }
}

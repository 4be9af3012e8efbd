package dev.inodium.grader.model;

import dev.inodium.conformance.Backend;
import dev.inodium.shell.text.PipedLines;
import dev.inodium.vfs.UnixSystem;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.lang.reflect.Modifier;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.spi.FileSystemProvider;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.JavaCompiler;
import javax.tools.ToolProvider;

/** Finds the one model in a jar or a folder, compiling the folder first if it holds source. */
final class ModelLoader {
  /** The submission has no model that can be run. The message is for the student. */
  static final class Unusable extends Exception {
    private static final long serialVersionUID = 1;

    Unusable(String message) {
      super(message);
    }
  }

  private static final Pattern OUR_FILE_SYSTEMS =
      Pattern.compile("dev\\.inodium\\.(kernel\\.Kernel|nio\\.Inodium\\w*)");

  private final Path classes;
  private final URLClassLoader loader;
  private volatile boolean hasLoadedInodium;

  ModelLoader(Path submission, String classPath) throws IOException, Unusable {
    classes =
        Files.isDirectory(submission) && !sourcesIn(submission).isEmpty()
            ? compile(submission, classPath)
            : submission;
    List<URL> urls = new ArrayList<>(List.of(classes.toUri().toURL()));
    for (String entry :
        Pattern.compile(File.pathSeparator)
            .splitAsStream(classPath)
            .filter(entry -> !entry.isEmpty())
            .toList()) {
      urls.add(Path.of(entry).toUri().toURL());
    }
    loader =
        new URLClassLoader(urls.toArray(new URL[0]), ModelLoader.class.getClassLoader()) {
          @Override
          protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            if (OUR_FILE_SYSTEMS.matcher(name).matches()) {
              hasLoadedInodium = true;
            }
            return super.loadClass(name, resolve);
          }
        };
    Thread.currentThread().setContextClassLoader(loader);
  }

  boolean hasLoadedInodium() {
    return hasLoadedInodium;
  }

  private static Path compile(Path sources, String classPath) throws IOException, Unusable {
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    if (compiler == null) {
      throw new Unusable("this Java has no compiler; submit compiled classes, or grade with a JDK");
    }
    Path compiled =
        Files.createTempDirectory(
            Path.of(System.getenv().getOrDefault("TMPDIR", System.getProperty("java.io.tmpdir"))),
            "classes");
    List<javax.tools.JavaFileObject> units = new ArrayList<>();
    for (String name : sourcesIn(sources)) {
      units.add(source(sources.resolve(name)));
    }
    StringWriter messages = new StringWriter();
    List<String> options =
        List.of(
            "-proc:none",
            "-nowarn",
            "-Xmaxerrs",
            "3",
            "-d",
            compiled.toString(),
            "-cp",
            System.getProperty("java.class.path") + File.pathSeparator + classPath);
    if (!compiler.getTask(messages, null, null, options, null, units).call()) {
      throw new Unusable("the source does not compile:\n" + messages);
    }
    return compiled;
  }

  /** A project's tests and its module descriptor need libraries that the model does not. */
  private static List<String> sourcesIn(Path folder) throws IOException {
    return find(folder, ".java").stream()
        .filter(
            name ->
                !name.replace(File.separatorChar, '/')
                    .matches("(.*/)?(src/test/.*|module-info\\.java)"))
        .toList();
  }

  /** Read here, because javac refuses a byte-order mark and UTF-16. */
  private static javax.tools.JavaFileObject source(Path file) throws IOException {
    StringBuilder text = new StringBuilder();
    try (InputStream in = Files.newInputStream(file)) {
      PipedLines lines = new PipedLines(in);
      for (String line = lines.next(); line != null; line = lines.next()) {
        text.append(line.replace("\ufeff", "")).append('\n');
      }
    }
    return new javax.tools.SimpleJavaFileObject(
        file.toUri(), javax.tools.JavaFileObject.Kind.SOURCE) {
      @Override
      public CharSequence getCharContent(boolean ignoreEncodingErrors) {
        return text;
      }
    };
  }

  Backend load(String name) throws IOException, Unusable {
    List<Class<?>> models = new ArrayList<>();
    List<String> problems = new ArrayList<>();
    for (String candidate : name.isEmpty() ? classNames() : List.of(name)) {
      try {
        Class<?> type = Class.forName(candidate, false, loader);
        if (isModel(type)) {
          models.add(type);
        }
      } catch (ClassNotFoundException | LinkageError e) {
        problems.add(e.toString());
      }
    }
    models.removeIf(
        type -> models.stream().anyMatch(other -> other != type && type.isAssignableFrom(other)));
    if (models.size() > 1) {
      throw new Unusable(
          "there are several models, "
              + models.stream().map(Class::getName).toList()
              + "; choose one with --model");
    }
    if (models.isEmpty()) {
      throw new Unusable(
          "there is no model: no class with a constructor without arguments extends AbstractModel"
              + " or FileSystemProvider, or implements UnixSystem or Supplier<FileSystem>"
              + (problems.isEmpty() ? "" : ". One could not be loaded: " + problems.get(0)));
    }
    Class<?> type = models.get(0);
    return UnixSystem.class.isAssignableFrom(type)
        ? config -> (UnixSystem) create(type)
        : new ProviderModel.Source(() -> fileSystemOf(create(type)));
  }

  private static boolean isModel(Class<?> type) {
    boolean suppliesFiles =
        Supplier.class.isAssignableFrom(type)
            && Stream.of(type.getMethods())
                .anyMatch(
                    method ->
                        method.getName().equals("get")
                            && FileSystem.class.isAssignableFrom(method.getReturnType()));
    return (suppliesFiles
            || UnixSystem.class.isAssignableFrom(type)
            || FileSystemProvider.class.isAssignableFrom(type))
        && !Modifier.isAbstract(type.getModifiers())
        && Stream.of(type.getDeclaredConstructors())
            .anyMatch(constructor -> constructor.getParameterCount() == 0);
  }

  private static FileSystem fileSystemOf(Object model) {
    try {
      return model instanceof FileSystemProvider provider
          ? provider.newFileSystem(URI.create(provider.getScheme() + "://graded"), Map.of())
          : (FileSystem) ((Supplier<?>) model).get();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Object create(Class<?> type) {
    try {
      java.lang.reflect.Constructor<?> constructor = type.getDeclaredConstructor();
      constructor.setAccessible(true);
      return constructor.newInstance();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(
          "the constructor of " + type.getName() + " failed: " + e.getCause(), e);
    }
  }

  private List<String> classNames() throws IOException, Unusable {
    try (FileSystem jar = Files.isDirectory(classes) ? null : FileSystems.newFileSystem(classes)) {
      // A jar with its dependencies inside has Inodium's classes too.
      return find(jar == null ? classes : jar.getPath("/"), ".class").stream()
          .map(
              file ->
                  file.substring(0, file.length() - ".class".length())
                      .replace(File.separatorChar, '.')
                      .replace('/', '.'))
          .filter(
              name ->
                  !name.matches("META-INF.*|.*module-info")
                      && ModelLoader.class.getResource("/" + name.replace('.', '/') + ".class")
                          == null)
          .toList();
    } catch (java.util.zip.ZipException | java.nio.file.ProviderNotFoundException e) {
      throw new Unusable(classes.getFileName() + " is not a jar");
    }
  }

  private static List<String> find(Path folder, String ending) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      // macOS leaves a ._NAME beside each file in an archive.
      return files
          .filter(
              file ->
                  file.toString().endsWith(ending)
                      && !String.valueOf(file.getFileName()).startsWith("._"))
          .map(file -> folder.relativize(file).toString())
          .sorted()
          .toList();
    }
  }
}

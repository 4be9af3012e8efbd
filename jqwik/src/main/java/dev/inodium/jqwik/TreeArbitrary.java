package dev.inodium.jqwik;

import java.util.EnumSet;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.arbitraries.ArbitraryDecorator;

/** Generates trees of files. Immutable. {@link TreeOptions} describes the bounds. */
public final class TreeArbitrary extends ArbitraryDecorator<FileTree> {
  static final int USUAL_FILES = 12;
  static final int USUAL_DEPTH = 4;
  static final long USUAL_SIZE = 1 << 20;
  static final TreeArbitrary USUAL =
      new TreeArbitrary(USUAL_FILES, USUAL_DEPTH, USUAL_SIZE, EnumSet.allOf(TreeFeature.class));

  private final int maxFiles;
  private final int maxDepth;
  private final long maxFileSize;
  private final EnumSet<TreeFeature> features;

  private TreeArbitrary(
      int maxFiles, int maxDepth, long maxFileSize, EnumSet<TreeFeature> features) {
    requireBetween("maxFiles", maxFiles, 0, 10_000);
    requireBetween("maxDepth", maxDepth, 1, 100);
    requireBetween(
        "maxFileSize", maxFileSize, features.contains(TreeFeature.EMPTY_FILES) ? 0 : 1, 1 << 30);
    this.maxFiles = maxFiles;
    this.maxDepth = maxDepth;
    this.maxFileSize = maxFileSize;
    this.features = features;
  }

  private static void requireBetween(String name, long value, long least, long most) {
    if (value < least || value > most) {
      throw new IllegalArgumentException(
          name + " lies between " + least + " and " + most + ", not at " + value);
    }
  }

  /** With at most so many names. */
  public TreeArbitrary maxFiles(int count) {
    return new TreeArbitrary(count, maxDepth, maxFileSize, features);
  }

  /** With at most so many names in a path. */
  public TreeArbitrary maxDepth(int names) {
    return new TreeArbitrary(maxFiles, names, maxFileSize, features);
  }

  /** With at most so many bytes in a file. */
  public TreeArbitrary maxFileSize(long bytes) {
    return new TreeArbitrary(maxFiles, maxDepth, bytes, features);
  }

  /** Without these, also while a tree shrinks. */
  public TreeArbitrary without(TreeFeature... unwanted) {
    EnumSet<TreeFeature> rest = EnumSet.copyOf(features);
    rest.removeAll(List.of(unwanted));
    return new TreeArbitrary(maxFiles, maxDepth, maxFileSize, rest);
  }

  @Override
  protected Arbitrary<FileTree> arbitrary() {
    return Arbitraries.<Sketch>fromGenerator(
            random ->
                new Shrinking<>(
                    new SketchGenerator(random, features, maxDepth, maxFileSize).generate(maxFiles),
                    sketch ->
                        SketchSimplifications.of(sketch)
                            .filter(
                                simpler ->
                                    simpler.keepsTo(features)
                                        && simpler.largestFile() <= maxFileSize),
                    SketchSimplifications::weight))
        .map(Sketch::toTree);
  }
}

package dev.inodium.kernel.explore;

/**
 * A piece of the user's code. Whatever it throws counts as its failure.
 *
 * @param <T> how it sees the files
 */
@FunctionalInterface
public interface Action<T> {
  /** Runs the code. */
  void run(T files) throws Exception;
}

package dev.inodium.kernel.file;

import dev.inodium.kernel.inode.Tree;
import dev.inodium.kernel.machine.Memory;
import dev.inodium.kernel.wait.Waits;

/** The parts of the kernel that open files use. */
public record Services(Tree tree, Waits waits, Memory memory) {}

package dev.turnpike.solver.search;

/** Something whose state can be saved, and restored into a fresh object made the same way. */
public interface Persistent {
  /** Passes each field that changes through the archive, as {@code x = archive.keep(x)}. */
  void persist(Archive archive);
}

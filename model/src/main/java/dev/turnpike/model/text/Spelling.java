package dev.turnpike.model.text;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/** Remedies for a name that is not known. */
public final class Spelling {
  private static final int MOST_LISTED = 24;
  private static final int LONGEST_COMPARED = 64;

  private Spelling() {}

  /** "Did you mean ...?" if a known name is close, otherwise the list of known names. */
  public static String suggest(String typed, Collection<String> known) {
    return didYouMean(typed, known).orElseGet(() -> choices(known));
  }

  public static Optional<String> didYouMean(String typed, Collection<String> known) {
    if (typed.length() > LONGEST_COMPARED) {
      return Optional.empty();
    }
    int allowed = Math.max(1, typed.length() / 3);
    return known.stream()
        .filter(
            name ->
                distance(typed, name) <= Math.min(allowed, name.length() - 1)
                    || (typed.length() >= 3 && name.startsWith(typed)))
        .min(Comparator.comparingInt(name -> distance(typed, name)))
        .map(name -> "Did you mean '" + name + "'?");
  }

  private static String choices(Collection<String> known) {
    if (known.isEmpty()) {
      return "Leave it out: there are none to choose from.";
    }
    String listed = known.stream().limit(MOST_LISTED).collect(Collectors.joining(", "));
    return "Choose from: " + listed + (known.size() > MOST_LISTED ? ", ..." : ".");
  }

  /** Edits between two words, ignoring case; swapping neighbours is one edit. */
  private static int distance(String first, String second) {
    String a = first.toLowerCase(Locale.ROOT);
    String b = second.toLowerCase(Locale.ROOT);
    int[][] edits = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          edits[i][j] = i + j;
          continue;
        }
        int replace = edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        edits[i][j] = Math.min(replace, Math.min(edits[i - 1][j], edits[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
        }
      }
    }
    return edits[a.length()][b.length()];
  }
}

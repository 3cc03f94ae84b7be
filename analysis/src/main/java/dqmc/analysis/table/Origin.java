package dqmc.analysis.table;

/** A file's name and text, for messages that name a line. */
record Origin(String name, String text) {
  int lineAt(int offset) {
    int line = 1;
    for (int i = 0; i < offset; i++) {
      line += text.charAt(i) == '\n' ? 1 : 0;
    }
    return line;
  }

  String message(int offset, String cause) {
    return name + ", line " + lineAt(offset) + ": " + cause;
  }

  IllegalArgumentException problem(int offset, String cause) {
    return new IllegalArgumentException(message(offset, cause));
  }
}

package dqmc.engine.internal.linalg;

import dev.ludovic.netlib.blas.BLAS;
import dev.ludovic.netlib.blas.JavaBLAS;
import dev.ludovic.netlib.blas.NativeBLAS;
import dev.ludovic.netlib.lapack.JavaLAPACK;
import dev.ludovic.netlib.lapack.LAPACK;
import dev.ludovic.netlib.lapack.NativeLAPACK;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.netlib.util.doubleW;

/**
 * Loads the OpenBLAS that is packaged on the class path, and falls back to pure Java without it.
 * Unpacking the library is the engine's only file access.
 */
public final class NativeBlas {
  private static final String PACKAGED = "OpenBLAS 0.3.31";

  /** In the order of their dependencies; a platform has some of them. */
  private static final List<String> LIBRARIES =
      List.of(
          "libgcc_s.so.1",
          "libquadmath.so.0",
          "libgfortran.so.5",
          "libopenblas.so.0",
          "libgcc_s.1.1.dylib",
          "libgcc_s.1.dylib",
          "libquadmath.0.dylib",
          "libgfortran.5.dylib",
          "libgfortran.dylib",
          "libopenblas.0.dylib");

  /** Held here because the logging system would forget the level of an unreferenced logger. */
  private static final Logger NETLIB_LOG = Logger.getLogger("dev.ludovic.netlib");

  /** Loading takes half a second, and many runs never need it. */
  private static final class Loaded {
    static final Binding BINDING = bind();
  }

  private record Binding(BLAS blas, LAPACK lapack, @Nullable String failure) {}

  private NativeBlas() {}

  public static BLAS blas() {
    return Loaded.BINDING.blas();
  }

  public static LAPACK lapack() {
    return Loaded.BINDING.lapack();
  }

  public static boolean isNative() {
    return Loaded.BINDING.failure() == null;
  }

  /** The library in use, with the reason if it is the slow one. */
  public static String description() {
    return isNative() ? PACKAGED : "pure Java (" + Loaded.BINDING.failure() + ")";
  }

  private static Binding bind() {
    NETLIB_LOG.setLevel(Level.OFF);
    try {
      Path folder = Files.createTempDirectory("dqmc-blas");
      try {
        String library = unpack(folder).toString();
        System.setProperty("dev.ludovic.netlib.blas.nativeLibPath", library);
        System.setProperty("dev.ludovic.netlib.lapack.nativeLibPath", library);
        return new Binding(NativeBLAS.getInstance(), NativeLAPACK.getInstance(), null);
      } finally {
        // A loaded library outlives its file, so even a killed process leaves nothing behind.
        for (String name : LIBRARIES) {
          Files.deleteIfExists(folder.resolve(name));
        }
        Files.delete(folder);
      }
    } catch (IOException | RuntimeException | LinkageError e) {
      return new Binding(JavaBLAS.getInstance(), prepared(JavaLAPACK.getInstance()), reason(e));
    }
  }

  /** Without the name of the temporary folder, so that it reads the same each time. */
  private static String reason(Throwable problem) {
    return String.valueOf(problem.getMessage())
        .replaceAll("\\S*dqmc-blas\\d+/", "")
        .lines()
        .findFirst()
        .orElse("");
  }

  /**
   * The translated Fortran finds the machine's constants in its first call, and marks them as known
   * before it has them. A second thread would then compute with zeros.
   */
  private static LAPACK prepared(LAPACK lapack) {
    lapack.dlamch("E");
    lapack.dlartg(1, 1, new doubleW(0), new doubleW(0), new doubleW(0));
    return lapack;
  }

  private static Path unpack(Path folder) throws IOException {
    String platform = platform();
    Path last = null;
    for (String name : LIBRARIES) {
      String resource = "org/bytedeco/openblas/" + platform + "/" + name;
      try (InputStream in = NativeBlas.class.getClassLoader().getResourceAsStream(resource)) {
        if (in != null) {
          last = folder.resolve(name);
          Files.copy(in, last);
        }
      }
    }
    if (last == null) {
      throw new IOException("no OpenBLAS for " + platform + " on the class path");
    }
    // The library finds its Fortran runtime beside itself.
    System.load(last.toString());
    return last;
  }

  /** As in "linux-x86_64". */
  public static String platform() {
    String os = System.getProperty("os.name").toLowerCase(Locale.ROOT);
    String arch = System.getProperty("os.arch");
    return (os.startsWith("mac") ? "macosx" : os)
        + (arch.equals("aarch64") ? "-arm64" : arch.equals("amd64") ? "-x86_64" : "-" + arch);
  }
}

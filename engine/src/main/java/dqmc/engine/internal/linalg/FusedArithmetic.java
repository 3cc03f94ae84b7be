package dqmc.engine.internal.linalg;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.invoke.MethodHandles;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Objects;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Without a fused multiply-add in the processor, the JVM emulates it in arbitrary precision, and a
 * sweep never ends. The kernels are then loaded with a product and a sum in its place. A helper
 * method cannot make that choice, since the JIT stops inlining it in the larger kernels.
 */
public final class FusedArithmetic {
  /** The classes that call {@code fma}. */
  static final List<String> KERNELS =
      List.of(
          "Simd",
          "Gemm",
          "ComplexGemm",
          "Columns",
          "ColumnReduction",
          "Elementwise",
          "ShortLines",
          "Window",
          "DelayedMatrix");

  private static final boolean AVAILABLE = detect();

  static {
    if (!AVAILABLE) {
      KERNELS.forEach(Unfused::define);
    }
  }

  private FusedArithmetic() {}

  /** The first call must come before a kernel is loaded. The first model or matrix makes it. */
  public static boolean isAvailable() {
    return AVAILABLE;
  }

  private static boolean detect() {
    try {
      return Boolean.parseBoolean(
          ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
              .getVMOption("UseFMA")
              .getValue());
    } catch (RuntimeException | LinkageError otherJvm) {
      return true;
    }
  }

  /** Turns a.fma(b, c) into a.mul(b).add(c). */
  private static final class Unfused extends MethodVisitor {
    private static final String VECTOR = "jdk/incubator/vector/DoubleVector";
    private static final String BINARY = "(Ljdk/incubator/vector/Vector;)L" + VECTOR + ";";

    private Unfused(MethodVisitor next) {
      super(Opcodes.ASM9, next);
    }

    static void define(String kernel) {
      ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
      try (InputStream file = FusedArithmetic.class.getResourceAsStream(kernel + ".class")) {
        new ClassReader(Objects.requireNonNull(file, kernel))
            .accept(
                new ClassVisitor(Opcodes.ASM9, writer) {
                  @Override
                  public MethodVisitor visitMethod(
                      int access, String name, String type, String signature, String[] exceptions) {
                    return new Unfused(
                        super.visitMethod(access, name, type, signature, exceptions));
                  }
                },
                0);
        MethodHandles.lookup().defineClass(writer.toByteArray());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      } catch (IllegalAccessException | LinkageError e) {
        throw new IllegalStateException(
            "this machine has no fused multiply-add, and "
                + kernel
                + " was loaded before FusedArithmetic",
            e);
      }
    }

    @Override
    public void visitMethodInsn(
        int opcode, String owner, String name, String type, boolean isInterface) {
      if (!owner.equals(VECTOR) || !name.equals("fma")) {
        super.visitMethodInsn(opcode, owner, name, type, isInterface);
        return;
      }
      // The stack goes from a b c to c a b, to c ab, to ab c, to ab + c.
      visitInsn(Opcodes.DUP_X2);
      visitInsn(Opcodes.POP);
      super.visitMethodInsn(opcode, VECTOR, "mul", BINARY, false);
      visitInsn(Opcodes.SWAP);
      super.visitMethodInsn(opcode, VECTOR, "add", BINARY, false);
    }
  }
}

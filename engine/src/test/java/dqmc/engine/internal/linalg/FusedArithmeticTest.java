package dqmc.engine.internal.linalg;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FusedArithmeticTest {
  @Test
  void everyClassThatFusesIsListed() throws IOException {
    List<String> fusing = new ArrayList<>();
    try (Stream<Path> files = Files.walk(Path.of("target/classes"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        // The name as a class file's table of constants has it.
        if (Files.readString(file, ISO_8859_1).contains("\1\0\3fma")) {
          fusing.add(file.getFileName().toString().replace(".class", ""));
        }
      }
    }
    fusing.remove("FusedArithmetic$Unfused");
    assertThat(fusing).containsExactlyInAnyOrderElementsOf(FusedArithmetic.KERNELS);
  }
}

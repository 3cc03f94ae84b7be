package dqmc.analysis.internal.drawing;

import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The commands of TeX that stand for text. */
final class Commands {
  private static final Map<String, String> SIGNS =
      table(
          "alpha α beta β gamma γ delta δ epsilon ϵ varepsilon ε zeta ζ eta η theta θ vartheta ϑ iota ι kappa κ lambda λ mu μ nu ν xi ξ pi π rho ρ sigma σ tau τ upsilon υ phi ϕ varphi φ chi χ psi ψ omega ω "
              + "Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ Upsilon Υ Phi Φ Psi Ψ Omega Ω "
              + "langle ⟨ rangle ⟩ uparrow ↑ downarrow ↓ dagger † dag † infty ∞ hbar ħ ell ℓ partial ∂ nabla ∇ sum ∑ prod ∏ int ∫ prime ′ circ ∘ perp ⊥ parallel ∥ AA Å "
              + "cdot · times × pm ± mp ∓ to → rightarrow → leftarrow ← approx ≈ sim ∼ simeq ≃ propto ∝ equiv ≡ neq ≠ ne ≠ leq ≤ le ≤ geq ≥ ge ≥ ll ≪ gg ≫ ldots … dots … vert | "
              + "ln ln log log exp exp sin sin cos cos tan tan tanh tanh min min max max lim lim det det Re Re Im Im Tr Tr");

  static final Map<String, String> ACCENTS = table("bar ¯ overline ¯ hat ˆ tilde ˜ dot ˙ vec ⇀");

  static final Set<String> STRUCTURES =
      Set.of(
          "text mathrm mathbf mathit mathcal boldsymbol operatorname rm frac sqrt left right quad"
              .split(" "));

  private Commands() {}

  private static Map<String, String> table(String pairs) {
    String[] words = pairs.split(" ", -1);
    return IntStream.range(0, words.length / 2)
        .boxed()
        .collect(Collectors.toUnmodifiableMap(k -> words[2 * k], k -> words[2 * k + 1]));
  }

  static @Nullable String sign(String name) {
    return SIGNS.get(name);
  }

  static boolean exists(String name) {
    return SIGNS.containsKey(name) || ACCENTS.containsKey(name) || STRUCTURES.contains(name);
  }
}

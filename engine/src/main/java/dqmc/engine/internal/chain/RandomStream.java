package dqmc.engine.internal.chain;

import org.apache.commons.rng.JumpableUniformRandomProvider;
import org.apache.commons.rng.RestorableUniformRandomProvider;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.RandomProviderDefaultState;
import org.apache.commons.rng.simple.RandomSource;

/** xoshiro256++, jumped 2^128 steps for each stream so that streams never overlap. */
public final class RandomStream {
  /** The first index of the {@link #derived} numbers for each of their uses. */
  public static final int ANGLES = 1;

  public static final int ORIGINS = 3;
  public static final int PICTURES = 5;

  public final RestorableUniformRandomProvider random;

  public RandomStream(long seed, int stream) {
    UniformRandomProvider mixer = RandomSource.SPLIT_MIX_64.create(seed);
    long[] state = {mixer.nextLong(), mixer.nextLong(), mixer.nextLong(), mixer.nextLong()};
    random = RandomSource.XO_SHI_RO_256_PP.create(state);
    for (int i = 0; i < stream; i++) {
      ((JumpableUniformRandomProvider) random).jump();
    }
  }

  public void save(StateWriter out) {
    out.bytes(((RandomProviderDefaultState) random.saveState()).getState());
  }

  public void restore(StateReader in) {
    random.restoreState(new RandomProviderDefaultState(in.bytes()));
  }

  /**
   * One of many further uniform numbers that follow from one, by the mixing function of SplitMix64.
   * With them a measurement needs no draws of its own, so it leaves the chain as it would have
   * been.
   */
  public static double derived(double uniform, long index) {
    long z = Double.doubleToLongBits(uniform) + index * 0x9e3779b97f4a7c15L;
    z = (z ^ z >>> 30) * 0xbf58476d1ce4e5b9L;
    z = (z ^ z >>> 27) * 0x94d049bb133111ebL;
    return ((z ^ z >>> 31) >>> 11) * 0x1p-53;
  }
}

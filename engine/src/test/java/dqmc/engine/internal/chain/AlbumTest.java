package dqmc.engine.internal.chain;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class AlbumTest {
  private static final int ORBITALS = 8000;

  private static void fill(Album album, int from, int to) {
    for (int sweep = from; sweep < to; sweep++) {
      if (album.keepsThisSweep()) {
        byte[] picture = new byte[ORBITALS];
        picture[sweep % ORBITALS] = 1;
        album.add(-1, picture);
        album.discard();
        album.add(sweep, picture);
        album.commit();
        album.scaleLatest(2);
      }
      album.endSweep();
    }
  }

  @Test
  void aFullAlbumKeepsEverySecondSweepAlsoAfterARestore() {
    Album first = new Album(ORBITALS);
    fill(first, 0, 17_001);
    Album second = new Album(ORBITALS);
    second.restore(first.pictures(), 17_001);
    fill(second, 17_001, 18_000);
    Pictures pictures = second.pictures();
    assertThat(pictures.size()).isEqualTo(9000);
    for (int k = 0; k < pictures.size(); k += 333) {
      assertThat(pictures.sweep(k)).isEqualTo(2L * k);
      assertThat(pictures.weight(k)).isEqualTo(4.0 * k);
      assertThat(pictures.occupation(k, 2 * k % ORBITALS)).isOne();
    }
  }
}

package dqmc.engine.internal.term;

/** strength · P_site Q_partner, where each of the two is n − flavors/2 or else the spin n↑ − n↓. */
public record DensityProduct(
    int site, boolean isSpin, int partner, boolean partnerIsSpin, double strength) {}

using LpService.Solver.Numerics.Intervals;
using LpService.Solver.Proofs.Local;

namespace LpService.Solver.Proofs;

/// <summary>How much <see cref="Effort"/> the proof of one answer is allowed.</summary>
/// <param name="Pass">The effort of finding the formula's range once.</param>
/// <param name="Dimension">The number of variables.</param>
internal readonly record struct ProofEffort(double Pass, double Dimension)
{
    /// <summary>Some 20 seconds' worth.</summary>
    public const double Most = 2e9;

    /// <summary>For asking whether the box holds a fixed point, after a search that met its tolerance and after one that did not.</summary>
    public const double AfterSuccess = 3e4, AfterFailure = 2e6;

    /// <summary>A fixed part, so many passes, and so many dense products for Krawczyk's test and the Newton steps before it.</summary>
    private const double Base = 3e7, Passes = 300, DenseProducts = 12;

    /// <summary>The fewest passes that a proof takes, and that make a search of the box worth beginning.</summary>
    private const double PassesOfProof = 4, PassesOfSearch = 50;

    private const double LargestOnLine = 3e4;

    public double Allowed => Math.Min(Most, Base + (Passes * Pass) + Dense);

    public bool AffordsProof => PassesOfProof * Pass <= Most;

    /// <summary>What seems to be a line of fixed points may only be very slow, so a small formula is tried all the same.</summary>
    public bool AffordsTrialOnLine => Pass * Dimension <= LargestOnLine;

    private double Dense => Dimension <= KrawczykTest.LargestDimension ? DenseProducts * Math.Pow(Dimension, 3) * Effort.PerMultiplyAdd : 0;

    public bool AffordsSearch(double effort) => PassesOfSearch * (Pass + (Dimension * Dimension)) <= effort;
}

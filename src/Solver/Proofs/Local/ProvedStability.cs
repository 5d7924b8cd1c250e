using System.Numerics.Tensors;
using LpService.Solver.Problems.Derivatives;
using LpService.Solver.Problems.Domains;
using LpService.Solver.Problems.Spectra;

namespace LpService.Solver.Proofs.Local;

/// <summary>Estimates stability with the help of what a proof has shown about the eigenvalue 1.</summary>
internal sealed class ProvedStability(Derivative derivative, ConvexSet set)
{
    /// <summary>Where I − J is not proved regular, an eigenvalue this near to 1 is taken to be 1.</summary>
    public const double DoubtIfSingular = 1e-6;

    /// <summary>The growth of the weights gives the rate if it is at least this share of the proved bound on the rate.</summary>
    private const double LeastAgreement = 0.9;

    public Stability? Of(Proof proof, double[] point)
    {
        var stability = new JacobianStability(derivative, set).Estimate(point, 0, proof.IsUnique ? 0 : DoubtIfSingular);

        // A small derivative at one point says nothing of the steep slopes beside it, as with sign(x)·√|x| at 0.
        var isRefuted = (proof.IsUnique && stability?.Kind == StabilityKind.Neutral)
            || (proof.IsRough && stability?.Kind == StabilityKind.Attracting);
        return (isRefuted ? null : stability)
            ?? (proof.Contraction is var (weights, factor) ? OfContraction(point, weights, factor) : null);
    }

    // One step of the power method from the weights, which costs little at any size.
    private Stability? OfContraction(double[] point, double[] weights, double factor)
    {
        var product = new double[point.Length];
        derivative.MoveTo(point);
        derivative.Multiply(weights, product);
        var rate = TensorPrimitives.SumOfMagnitudes<double>(product) / TensorPrimitives.Sum<double>(weights);
        return rate >= LeastAgreement * factor && rate < 1 ? new Stability(StabilityKind.Attracting, rate) : null;
    }
}

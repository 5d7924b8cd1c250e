using System.Numerics;

namespace LpService.Solver.Problems.Spectra;

/// <summary>An estimate of an eigenvalue of f's Jacobian, and about how far out it may be.</summary>
internal readonly record struct Eigenvalue(Complex Value, double Error);

/// <summary>Reads a fixed point's stability off eigenvalues, where their errors leave no doubt about it.</summary>
internal static class Spectrum
{
    /// <summary>An eigenvalue that is within its error of 1 counts as 1 only if that error is below this.</summary>
    private const double LargestNeutralError = 1e-4;

    public static Stability? Classify(IReadOnlyList<Eigenvalue> eigenvalues)
    {
        if (eigenvalues.Count == 0 || !eigenvalues.All(each => Complex.IsFinite(each.Value) && double.IsFinite(each.Error)))
        {
            return null;
        }

        var rate = eigenvalues.Max(each => each.Value.Magnitude);
        return Kind(eigenvalues) is { } kind && double.IsFinite(rate) ? new Stability(kind, rate) : null;
    }

    private static StabilityKind? Kind(IReadOnlyList<Eigenvalue> eigenvalues)
    {
        if (eigenvalues.Any(each => each.Value.Real - each.Error > 1))
        {
            return StabilityKind.Repelling;
        }

        if (eigenvalues.All(each => each.Value.Magnitude + each.Error < 1))
        {
            return StabilityKind.Attracting;
        }

        // Only these could still have a real part of 1 or more.
        var borderline = eigenvalues.Where(each => each.Value.Real + each.Error >= 1).ToList();
        if (borderline.Any(each => each.Error > LargestNeutralError))
        {
            return null;
        }

        if (borderline.Any(each => Math.Abs(each.Value.Imaginary) <= each.Error))
        {
            return StabilityKind.Neutral;
        }

        return eigenvalues.Any(IsOnOrOutsideUnitCircle) ? StabilityKind.Oscillating : null;
    }

    private static bool IsOnOrOutsideUnitCircle(Eigenvalue each) =>
        each.Value.Magnitude - each.Error > 1 || (each.Error <= LargestNeutralError && each.Value.Magnitude + each.Error >= 1);
}

using LpService.Solver.Numerics;

namespace LpService.Solver.Certificates;

/// <summary>How well a distribution withstands the paper's potentials.</summary>
internal static class PotentialGap
{
    /// <summary>The most over z in a box of E[‖x − z‖ₚᵖ − ‖f(x) − z‖ₚᵖ], or null if that overflows.</summary>
    public static double? Of(Distribution distribution, double[] lower, double[] upper, int p)
    {
        var gap = 0.0;
        for (var i = 0; i < lower.Length; i++)
        {
            var most = double.NegativeInfinity;
            foreach (var z in Candidates(distribution, i, lower[i], upper[i], p))
            {
                most = Math.Max(most, Loss(distribution, i, z, p));
            }

            gap += most;
        }

        return double.IsFinite(gap) ? gap : null;
    }

    // The ends of a coordinate's interval, and the turning points of its polynomial, which is expanded about the mean.
    private static IEnumerable<double> Candidates(Distribution distribution, int i, double low, double high, int p)
    {
        // For one point the polynomial is monotone.
        if (distribution.Support.Count == 1 || low == high)
        {
            return [low, high];
        }

        var (origin, scale, polynomial) = (distribution.Mean[i], high - low, new double[p]);
        foreach (var (point, image, weight) in distribution.Support)
        {
            Polynomials.AddDividedPower(
                polynomial, weight * (point[i] - image[i]), (point[i] - origin) / scale, (image[i] - origin) / scale, 1);
        }

        return Polynomials.TurningPoints(polynomial, (low - origin) / scale, (high - origin) / scale)
            .Select(u => Math.Clamp(origin + (scale * u), low, high));
    }

    private static double Loss(Distribution distribution, int i, double z, int p)
    {
        var loss = 0.0;
        foreach (var (point, image, weight) in distribution.Support)
        {
            // aᵖ − bᵖ = (a − b)·(aᵖ⁻¹ + aᵖ⁻²b + … + bᵖ⁻¹).
            double sum = 0, power = 1;
            for (var n = 0; n < p; n++, power *= image[i] - z)
            {
                sum = (sum * (point[i] - z)) + power;
            }

            loss += weight * (point[i] - image[i]) * sum;
        }

        return loss;
    }
}

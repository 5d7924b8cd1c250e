namespace LpService.Solver.Numerics;

/// <summary>Polynomials in one variable, as coefficients from the constant term up.</summary>
internal static class Polynomials
{
    /// <summary>Monomial Hankel matrices are too ill-conditioned for doubles by degree 48.</summary>
    public const int LargestDegree = 32;

    private static readonly double[][] Triangle = PascalTriangle(LargestDegree);

    /// <summary>C(n, k) for k = 0…n.</summary>
    public static ReadOnlySpan<double> Binomials(int n) => Triangle[n];

    public static (double Value, double Slope) Evaluate(ReadOnlySpan<double> coefficients, double x)
    {
        double value = 0, slope = 0;
        for (var k = coefficients.Length - 1; k >= 0; k--)
        {
            slope = (slope * x) + value;
            value = (value * x) + coefficients[k];
        }

        return (value, slope);
    }

    /// <summary>Where a polynomial crosses zero in [low, high], or the end it tends to, by Newton steps kept in a bracket.</summary>
    public static double Root(ReadOnlySpan<double> coefficients, double low, double high, double guess, bool isRising = true)
    {
        var (x, lastStep) = (Math.Clamp(guess, low, high), high - low);
        for (var iteration = 0; iteration < 200; iteration++)
        {
            var (value, slope) = Evaluate(coefficients, x);
            (low, high) = value < 0 == isRising ? (x, high) : (low, x);
            var next = x - (value / slope);
            if (value == 0 || Math.Abs(next - x) <= Rounding.Epsilon * Math.Abs(x))
            {
                return x;
            }

            if (!(next > low && next < high && Math.Abs(next - x) < lastStep / 2))
            {
                next = (low / 2) + (high / 2);
            }

            (lastStep, x) = (Math.Abs(next - x), next);
            if (x <= low || x >= high || lastStep < 1e-17)
            {
                break;
            }
        }

        return x;
    }

    /// <summary>The ends of [low, high] with, in order between them, every point where the polynomial turns.</summary>
    public static List<double> TurningPoints(ReadOnlySpan<double> coefficients, double low, double high)
    {
        List<double> points = [low];
        if (coefficients.Length > 2)
        {
            // The derivative is monotone between its own turning points, so each stretch holds at most one root.
            Span<double> derivative = stackalloc double[coefficients.Length - 1];
            for (var k = 1; k < coefficients.Length; k++)
            {
                derivative[k - 1] = k * coefficients[k];
            }

            var stretches = TurningPoints(derivative, low, high);
            for (var i = 1; i < stretches.Count; i++)
            {
                var isRising = Evaluate(derivative, stretches[i - 1]).Value < 0;
                if (isRising != Evaluate(derivative, stretches[i]).Value < 0)
                {
                    points.Add(Root(derivative, stretches[i - 1], stretches[i], (stretches[i - 1] + stretches[i]) / 2, isRising));
                }
            }
        }

        points.Add(high);
        return points;
    }

    /// <summary>
    /// Adds weight·((a − s·u)ᵖ − (b − s·u)ᵖ)/(a − b) to the p coefficients in u. It never subtracts near equals, and at a = b it
    /// is the derivative.
    /// </summary>
    public static void AddDividedPower(Span<double> coefficients, double weight, double a, double b, double s)
    {
        var p = coefficients.Length;
        var binomials = Binomials(p);
        Span<double> sums = stackalloc double[LargestDegree];

        // sums[n] = (aⁿ⁺¹ − bⁿ⁺¹)/(a − b) = aⁿ + aⁿ⁻¹b + … + bⁿ.
        double sum = 0, power = 1;
        for (var n = 0; n < p; n++, power *= b)
        {
            sums[n] = sum = (sum * a) + power;
        }

        for (var k = 0; k < p; k++, weight *= -s)
        {
            coefficients[k] += weight * binomials[k] * sums[p - 1 - k];
        }
    }

    private static double[][] PascalTriangle(int last)
    {
        var rows = new double[last + 1][];
        for (var n = 0; n <= last; n++)
        {
            rows[n] = new double[n + 1];
            for (var k = 0; k <= n; k++)
            {
                rows[n][k] = k == 0 || k == n ? 1 : rows[n - 1][k - 1] + rows[n - 1][k];
            }
        }

        return rows;
    }
}

using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using LpService.Solver.Expressions.Intervals;
using LpService.Solver.Numerics;
using LpService.Solver.Numerics.Intervals;
using LpService.Solver.Problems;
using static LpService.Solver.Numerics.Intervals.Directed;

namespace LpService.Solver.Proofs.Local;

/// <summary>
/// The test of contraction in a weighted maximum norm, which takes a few passes at any size. It looks for weights w &gt; 0 with a positive
/// slack s(w) over a box X about x. If t·s ≥ |g(x)| and x ± t·w is within X, that holds a fixed point, and X holds no other.
/// </summary>
/// <remarks>
/// The slack is found in two ways. By pushing radii, s = w − L(w), and the theorem is Banach's: this survives ties in a max. From the
/// Jacobian of g, s is the diagonal's dominance, and the theorem is Poincaré and Miranda's: this sees that x + h·(T(x) − x) cancels.
/// </remarks>
internal sealed class ContractionTest(IntervalFormula formula, NewtonSystem system)
{
    private const int MostBoxes = 3, MostIterations = 20;

    /// <summary>The first box allows for a rate of up to 1 − 1/this.</summary>
    private const double FirstGain = 1e4;

    private double[]? _lastWeights;

    /// <summary>Why the last attempt failed, unless it was only that f is no such contraction.</summary>
    public Obstacle? Obstacle { get; private set; }

    /// <summary>A lower bound on |Gᵢᵢ|·wᵢ − Σ |Gᵢⱼ|·wⱼ over j ≠ i.</summary>
    public static double Dominance(SparseIntervalRow row, int i, Func<int, double> weight)
    {
        var (diagonal, others) = row.Split(i, j => Interval.Within(weight(j)));
        return AddDown(MultiplyDown(diagonal.Mignitude, weight(i)), -others.Magnitude);
    }

    public Proof? TryEnclose(Centre centre)
    {
        var sizes = centre.Residual.Magnitudes();
        var largest = Vectors.Largest(sizes);
        var radii = centre.GenerousRadii();
        TensorPrimitives.Max(radii, FirstGain * largest, radii);
        var solved = new Lazy<double[]?>(() => Solved(centre.Point));
        for (var attempt = 0; attempt < MostBoxes && double.IsFinite(largest); attempt++)
        {
            Obstacle = null;
            var ranges = formula.Over(Boxes.Around(centre.Point, radii));
            if (FindWeights(ranges, centre.Point, solved) is not var (weights, slack, isContraction))
            {
                if (attempt > 0 || Obstacle is null)
                {
                    break;
                }

                radii = centre.TightRadii();
                continue;
            }

            // The largest rounded quotient is within half an ulp of the true one.
            var scale = largest == 0 ? 0 : Math.BitIncrement(LargestQuotient(sizes, slack));
            var enclosure = Boxes.Around(centre.Point, i => MultiplyUp(scale, weights[i]));
            if (ranges.Box.Contains(enclosure))
            {
                var factor = 1 - (1 / LargestQuotient(weights, slack));
                return new Proof(enclosure, centre.Point, IsUnique: true) { Contraction = isContraction ? (weights, factor) : null };
            }

            radii = centre.Radii(i => 2 * scale * weights[i]);
        }

        return null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double LargestQuotient(double[] a, double[] b)
    {
        var largest = 0.0;
        for (var i = 0; i < a.Length; i++)
        {
            largest = Math.Max(largest, a[i] / b[i]);
        }

        return largest;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] DifferencesBelow(double[] a, double[] b, double[] differences)
    {
        for (var i = 0; i < a.Length; i++)
        {
            differences[i] = AddDown(a[i], -b[i]);
        }

        return differences;
    }

    private static bool ArePositive(double[] values) =>
        TensorPrimitives.Min<double>(values) > 0 && TensorPrimitives.IsFiniteAll<double>(values);

    private static double[] Ones(int count)
    {
        var ones = new double[count];
        Array.Fill(ones, 1);
        return ones;
    }

    private (double[] Weights, double[] Slack, bool IsContraction)? FindWeights(BoxRanges ranges, double[] x, Lazy<double[]?> solved)
    {
        if (!ranges.IsDefined)
        {
            Obstacle = Diagnosis.OfUndefined(ranges);
            return null;
        }

        var push = new RadiusPush(ranges);
        var hopeful = Guesses(x, solved).Where(guess => system.Shrinks(x, guess));
        if (Search(PushedSlack, x.Length, static _ => 1, hopeful) is var (weights, slack))
        {
            return (weights, slack, true);
        }

        var jacobian = new IntervalJacobian(ranges);
        if (!jacobian.IsBounded)
        {
            Obstacle = Diagnosis.OfJacobian(jacobian, ranges);
            return null;
        }

        double[] diagonal = [.. jacobian.Rows.Select((row, i) => row.Split(i, static _ => 0).Entry.Mignitude)];
        return ArePositive(diagonal) && Search(DominantSlack, x.Length, i => diagonal[i], Guesses(x, solved)) is var (dominant, margin)
            ? (dominant, margin, false)
            : null;

        double[] PushedSlack(double[] w)
        {
            // f(x) = x hands back the weights themselves.
            var images = push.Of(w);
            return DifferencesBelow(w, images, images == w ? new double[w.Length] : images);
        }

        double[] DominantSlack(double[] w)
        {
            formula.Effort.Spend(2 * jacobian.Rows.Sum(row => row.Count + 1.0));
            return [.. jacobian.Rows.Select((row, i) => Dominance(row, i, j => w[j]))];
        }
    }

    // Equal weights suit a Bellman operator, and x itself a map that is concave and positive. The solution of (I − J)w = 1 is right if J
    // has no negative entry.
    private IEnumerable<double[]> Guesses(double[] x, Lazy<double[]?> solved)
    {
        Func<double[]?>[] makers =
            [() => _lastWeights, () => Ones(x.Length), () => ArePositive(x) ? x : Array.ConvertAll(x, Math.Abs), () => solved.Value];
        return makers.Select(make => make()).OfType<double[]>().Where(ArePositive);
    }

    private (double[] Weights, double[] Slack)? Search(
        Func<double[], double[]> slackOf, int dimension, Func<int, double> diagonal, IEnumerable<double[]> guesses)
    {
        foreach (var guess in guesses)
        {
            var slack = slackOf(guess);
            if (ArePositive(slack))
            {
                return (_lastWeights = guess, slack);
            }

            if (!TensorPrimitives.IsFiniteAll<double>(slack))
            {
                return null;
            }
        }

        // Jacobi's iteration towards s(w) = the diagonal, for as long as it converges.
        var weights = Ones(dimension);
        var lastGrowth = double.PositiveInfinity;
        for (var iteration = 0; iteration < MostIterations && ArePositive(weights); iteration++)
        {
            var slack = slackOf(weights);
            if (ArePositive(slack))
            {
                return (_lastWeights = weights, slack);
            }

            var growth = 0.0;
            for (var i = 0; i < weights.Length; i++)
            {
                var step = 1 - (slack[i] / diagonal(i));
                weights[i] += step;
                growth += step;
            }

            if (!(growth < lastGrowth))
            {
                break;
            }

            lastGrowth = growth;
        }

        return null;
    }

    private double[]? Solved(double[] x)
    {
        // Each entry of the right-hand side is then met to within a half.
        system.Linearise(x);
        return system.Solve(Ones(x.Length), 0.5 / Math.Sqrt(x.Length));
    }
}

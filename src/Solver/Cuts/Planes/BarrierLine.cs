using System.Numerics;
using System.Numerics.Tensors;

namespace LpService.Solver.Cuts.Planes;

/// <summary>The exact line search of the analytic centre.</summary>
internal static class BarrierLine
{
    /// <summary>The t &gt; 0 that maximises Σ log(1 + t·rateᵢ) − t·slope − t²·curvature/2 + log(offset + t), to about a percent.</summary>
    /// <param name="rates">The relative rates of the slacks.</param>
    /// <param name="slope">The linear term.</param>
    /// <param name="curvature">The quadratic term.</param>
    /// <param name="offset">The slack of a new cut, which may be zero; infinity if there is none.</param>
    public static double Maximise(ReadOnlySpan<double> rates, double slope, double curvature, double offset)
    {
        var steepest = rates.IsEmpty ? 0 : TensorPrimitives.Min(rates);
        var (low, high) = (0.0, steepest < 0 ? -1 / steepest : double.PositiveInfinity);
        var t = Math.Min(1, high / 2);
        for (var iteration = 0; iteration < 60; iteration++)
        {
            var (first, second) = Derivatives(rates, t);
            var entering = 1 / (offset + t);
            first += entering - slope - (t * curvature);
            second += (entering * entering) + curvature;
            if (!(first * first > 1e-4 * second))
            {
                break;
            }

            (low, high) = first > 0 ? (t, high) : (low, t);
            var next = t + (first / second);
            t = next > low && next < high ? next : (low + high) / 2;
        }

        return t;
    }

    private static (double First, double Second) Derivatives(ReadOnlySpan<double> rates, double t)
    {
        Vector<double> firsts = default, seconds = default;
        var j = 0;
        for (; j + Vector<double>.Count <= rates.Length; j += Vector<double>.Count)
        {
            var rate = new Vector<double>(rates[j..]);
            var term = rate / (Vector<double>.One + (t * rate));
            (firsts, seconds) = (firsts + term, seconds + (term * term));
        }

        var (first, second) = (Vector.Sum(firsts), Vector.Sum(seconds));
        for (; j < rates.Length; j++)
        {
            var term = rates[j] / (1 + (t * rates[j]));
            (first, second) = (first + term, second + (term * term));
        }

        return (first, second);
    }
}

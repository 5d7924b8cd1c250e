using System.Runtime.CompilerServices;
using LpService.Solver.Numerics.Sparse;

namespace LpService.Solver.Numerics.Linear;

/// <summary>What the signs and sums of a matrix J say about its eigenvalues.</summary>
internal static class Dominance
{
    /// <summary>What rounding may leave of a sum of probabilities.</summary>
    public const double Slack = 1e-12;

    /// <summary>
    /// The Collatz–Wielandt bound on the real parts of the eigenvalues of J − I: the most of (Jw − w)ᵢ/wᵢ. Infinite unless J is a Metzler
    /// matrix, with nothing negative off its diagonal.
    /// </summary>
    /// <param name="matrix">J.</param>
    /// <param name="weights">Positive numbers w, or null for ones.</param>
    public static double GrowthBound(CsrMatrix matrix, double[]? weights = null) => Extremes(matrix, weights).Most;

    /// <summary>Whether J is substochastic, by rows or by columns, and loses something.</summary>
    public static bool Leaks(CsrMatrix matrix) =>
        Extremes(matrix, null) is ( < -Slack, <= Slack) || Extremes(matrix.Transposed, null) is ( < -Slack, <= Slack);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Least, double Most) Extremes(CsrMatrix matrix, double[]? weights)
    {
        double least = double.PositiveInfinity, most = double.NegativeInfinity;
        for (var i = 0; i < matrix.Rows; i++)
        {
            var sum = 0.0;
            for (var k = matrix.RowStarts[i]; k < matrix.RowStarts[i + 1]; k++)
            {
                if (!(matrix.Values[k] >= 0) && matrix.ColumnIndices[k] != i)
                {
                    return (double.NegativeInfinity, double.PositiveInfinity);
                }

                sum += matrix.Values[k] * (weights?[matrix.ColumnIndices[k]] ?? 1);
            }

            var growth = (weights is null ? sum : sum / weights[i]) - 1;
            least = Math.Min(least, growth);
            most = Math.Max(most, growth);
        }

        return (least, double.IsNaN(most) ? double.PositiveInfinity : most);
    }
}

using System.Numerics.Tensors;
using LpService.Solver.Numerics;

namespace LpService.Solver.Cuts.Planes;

/// <summary>Reads a distribution off an analytic centre, where the reciprocal slacks balance the cuts against each other.</summary>
internal static class CutMultipliers
{
    public static IReadOnlyList<(Cut Cut, double Weight)> Of(CutTable cuts, HessianFactor factor, CancellationToken cancellation)
    {
        // In logarithms: the true sizes of the cuts span more than doubles do when p is large.
        int[] responses = [.. Enumerable.Range(0, cuts.Count).Where(j => cuts[j].Kind == CutKind.Response)];
        double[] weights = [.. responses.Select(j => -Math.Log(cuts.Slacks[j]) - cuts.LogScales[j])];
        if (responses.Length == 0 || !TensorPrimitives.IsFiniteAll<double>(weights))
        {
            return [];
        }

        TensorPrimitives.Subtract(weights, weights.Max(), weights);
        TensorPrimitives.Exp<double>(weights, weights);
        var n = cuts.Rows.Columns;
        if (responses.Length > n + 1 && Reduce(cuts, factor, responses, weights, cancellation) is { } shares)
        {
            TensorPrimitives.Multiply(weights, shares, weights);
        }

        var kept = responses.Zip(weights).Where(pair => pair.Second > 0).OrderByDescending(pair => pair.Second).Take(n + 1).ToList();
        var total = kept.Sum(pair => pair.Second);
        return [.. kept.Select(pair => (cuts[pair.First], pair.Second / total)).Where(pair => pair.Item2 > 0)];
    }

    // Keeps Σ weight·row and Σ weight, and does not raise Σ weight·constant. Whitened rows make that well conditioned on a needle.
    private static double[]? Reduce(CutTable cuts, HessianFactor factor, int[] responses, double[] weights, CancellationToken cancellation)
    {
        var n = cuts.Rows.Columns;
        var whitened = new double[cuts.Rows.Stride];
        return Caratheodory.Reduce(n + 1, responses.Length, (index, vector) =>
        {
            var j = responses[index];
            TensorPrimitives.Divide(cuts.Rows[j], cuts.Slacks[j], whitened);
            factor.Whiten(whitened);
            whitened.AsSpan(0, n).CopyTo(vector);
            vector[n] = weights[index];
            return cuts.Constants[j] / cuts.Slacks[j];
        }, cancellation);
    }
}

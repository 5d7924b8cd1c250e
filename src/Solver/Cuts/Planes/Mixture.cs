using System.Numerics.Tensors;

namespace LpService.Solver.Cuts.Planes;

/// <summary>Builds the reported distribution from weighted cuts.</summary>
internal static class Mixture
{
    /// <summary>The distribution on the responses, with the separations as its pairs and no gap yet.</summary>
    public static Distribution Of(IReadOnlyList<(Cut Cut, double Weight)> cuts)
    {
        var mean = new double[cuts[0].Cut.Point.Length];
        List<SupportPoint> support = [];
        List<MonotonicityPair> pairs = [];
        foreach (var (cut, weight) in cuts)
        {
            if (cut.Kind == CutKind.Response)
            {
                support.Add(new([.. cut.Point], [.. cut.Image], weight));
                TensorPrimitives.MultiplyAdd(cut.Point, weight, mean, mean);
            }
            else
            {
                pairs.Add(new([.. cut.Point], [.. cut.Partner], weight));
            }
        }

        return new(support, mean, null, pairs);
    }
}

using LpService.Solver.Expressions.Arrays;
using LpService.Solver.Expressions.Graph;

namespace LpService.Solver.Expressions.Library;

/// <summary>Covariances, correlations and distances between the rows of data.</summary>
internal static class CovarianceFunctions
{
    public static void AddTo(Catalog catalog)
    {
        catalog.Add("numpy.cov", "m y? rowvar? bias? ddof? * aweights?", call => Squeezed(Covariance(call)));
        catalog.Add("corrcoef", "m|x y? rowvar?", call => Squeezed(Correlation(Covariance(call))));
        catalog.Add("scipy.spatial.distance.cdist", "XA XB metric?", Distances);
    }

    private static NdArray Squeezed(NdArray matrix) => matrix.Length == 1 ? matrix.Shaped() : matrix;

    /// <summary>With a row for each variable.</summary>
    private static NdArray Variables(Call call, string slot)
    {
        var data = call.OfRank(slot, 0, 2).AtLeast(2);
        return call.Flag("rowvar", true) || data.Shape[0] == 1 ? data : data.Transposed();
    }

    private static NdArray Covariance(Call call)
    {
        var data = call.Has("y") ? Joining.Concatenate([Variables(call, "m"), Variables(call, "y")], 0) : Variables(call, "m");
        var weights = call.ArrayOr("aweights", 1).BroadcastTo([data.Shape[1]]);
        var total = weights.Sum(0);
        var deviations = data - ((data * weights).Sum(1) / total).Expanded(1);
        var freedom = total - (call.ArrayOr("ddof", call.Flag("bias") ? 0 : 1) * (weights * weights).Sum(0) / total);
        return deviations.MatMul((deviations * weights).Transposed()) / freedom.Maximum(call.Graph.Scalar(0));
    }

    private static NdArray Correlation(NdArray covariance)
    {
        var deviations = covariance.Diagonal(0, 0, 1).Map(Functions.Sqrt);
        return (covariance / deviations.Expanded(1) / deviations).Maximum(covariance.Graph.Scalar(-1)).Minimum(covariance.Graph.Scalar(1));
    }

    private static NdArray Distances(Call call)
    {
        var (a, b) = (call.OfRank("XA", 2, 2), call.OfRank("XB", 2, 2));
        if (a.Shape[1] != b.Shape[1])
        {
            throw call.Error("XB", $"cdist needs rows of one length, not those of {a} and {b}.");
        }

        var differences = a.As(Kind.Real).Expanded(1) - b;
        return call.Option("metric", "euclidean", "sqeuclidean", "cityblock") switch
        {
            "euclidean" => differences.Reduced(Reduction.Norm, [2], 2),
            "sqeuclidean" => differences.Map(Functions.Square).Sum(2),
            _ => differences.Abs().Sum(2),
        };
    }
}

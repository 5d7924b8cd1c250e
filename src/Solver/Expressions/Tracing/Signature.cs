using LpService.Solver.Expressions.Arrays;
using LpService.Solver.Expressions.Graph;
using LpService.Solver.Expressions.Text;

namespace LpService.Solver.Expressions.Tracing;

/// <summary>The shape that an expression takes, and whether it must give back as many entries.</summary>
internal sealed record Signature(int[] Input, bool IsMap)
{
    public void Check(NdArray result, TextSpan at)
    {
        var length = Layout.LengthOf(Input);
        if (IsMap ? result.Length == length : result.Length == 1 || (result.Length > 0 && result.Rank == 1))
        {
            return;
        }

        var graph = result.Graph;
        var reason = $"The result is {result}, but "
            + (IsMap ? $"f(x) must be {Shapes.Describe(Input)}, like x." : "features must be a vector with entries.");
        throw (result.Rank, graph.EntrywiseMatrixProduct) switch
        {
            (2, { } product) when Input.Length < 2 => graph.Error(product, reason, Broadcasting.ProductHint),
            (2, _) when Input.Length < 2 => graph.Error(
                at, reason, "Join vectors with concatenate((a, b)). A column needs to be a plain vector: [1, 2], not [[1], [2]]."),
            (0, _) => graph.Error(at, reason, $"List the entries as [a, b], or repeat one number as a * ones({length})."),
            _ => graph.Error(at, reason, IsMap ? "Check the dimension of the domain or the start. A slice a:b stops before b." : null),
        };
    }
}

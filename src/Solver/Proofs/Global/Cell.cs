using LpService.Solver.Numerics.Intervals;

namespace LpService.Solver.Proofs.Global;

/// <summary>A leaf of the tree of bisections.</summary>
/// <param name="Box">What is left of it, which holds all its fixed points.</param>
/// <param name="Depth">How many bisections made it.</param>
/// <param name="Position">Where it begins if the leaves are laid side by side from 0 to 1, each as long as its share.</param>
internal sealed record Cell(IntervalArray Box, int Depth, double Position)
{
    /// <summary>
    /// Off the middle, and no simple fraction: fixed points are often at round numbers, and would be found from both sides.
    /// </summary>
    private const double Cut = 0.4858437;

    /// <summary>An open side is cut this many times further out than its other end.</summary>
    private const double Outwards = 16.37;

    public double Share => Math.ScaleB(1, -Depth);

    public (Cell Low, Cell High) Bisect(int coordinate)
    {
        var side = Box[coordinate];
        var cut = (double.IsFinite(side.Lower), double.IsFinite(side.Upper)) switch
        {
            (true, true) => ((1 - Cut) * side.Lower) + (Cut * side.Upper),
            (true, false) => Outwards * Math.Max(1, side.Lower),
            (false, true) => Outwards * Math.Min(-1, side.Upper),
            _ => Cut,
        };
        cut = Math.Clamp(cut, Math.Max(side.Lower, -double.MaxValue), Math.Min(side.Upper, double.MaxValue));
        return (
            new(Box.With(coordinate, side with { Upper = cut }), Depth + 1, Position),
            new(Box.With(coordinate, side with { Lower = cut }), Depth + 1, Position + (Share / 2)));
    }
}

using LpService.Solver.Numerics.Intervals;

namespace LpService.Solver.Proofs.Global;

/// <summary>How small a box is. A side is measured against its own numbers, since a domain is often a guess that is far too wide.</summary>
internal sealed class Resolution(IntervalArray domain)
{
    /// <summary>A side is not cut once it is some 64 ulps long or, next to 0, this share of its scale.</summary>
    private const double FinestShare = 1.4e-14, FinestAtZero = 1e-21;

    public IntervalArray Domain => domain;

    /// <summary>The length against which a side is measured.</summary>
    public double Scale(IntervalArray box, int i) => Math.Min(domain[i].Width, Math.Max(1, box[i].Magnitude));

    /// <summary>From 0 to 2.</summary>
    public double Size(IntervalArray box, int i) => box[i] switch
    {
        { IsPoint: true } => 0,
        { Width: double.PositiveInfinity } => 2,
        var side => side.Width / Scale(box, i),
    };

    public double Size(IntervalArray box) => Enumerable.Range(0, box.Length).Max(i => Size(box, i));

    public bool CanCut(IntervalArray box, int i) => box[i].IsBounded
        ? box[i].Width > (FinestShare * box[i].Magnitude) + (FinestAtZero * Scale(box, i))
        : box[i].Mignitude < double.MaxValue;
}

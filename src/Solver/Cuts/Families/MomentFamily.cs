using LpService.Solver.Cuts.Planes;
using LpService.Solver.Numerics;
using LpService.Solver.Problems.Domains;

namespace LpService.Solver.Cuts.Families;

/// <summary>
/// The gradients of Q(x) = E‖x − z‖ₚᵖ over distributions of z on a box: the convex hull of the paper's potentials.
/// Their coefficients are the moments of each coordinate of z, and every one is separable and monotone.
/// </summary>
internal sealed class MomentFamily : IPotentialFamily
{
    private readonly NormAxes _axes;
    private readonly MomentFrame _frame;
    private readonly SeparablePotential _potential;
    private readonly double _depth;

    /// <param name="set">The domain.</param>
    /// <param name="axes">The coordinates in which the norm is a plain p-norm.</param>
    /// <param name="degree">p.</param>
    /// <param name="hasFreeWeights">Whether each coordinate has an unknown weight too.</param>
    /// <param name="depth">
    /// θ in the cut Q(x) ≥ Q(x − θr), which holds for θ ≤ 1 since x − θr is nonexpansive too. At 0 it is the paper's tangent cut.
    /// </param>
    public MomentFamily(ConvexSet set, NormAxes axes, int degree, bool hasFreeWeights, double depth)
    {
        (_axes, _depth, CutDimension) = (axes, depth, set.Dimension);
        _frame = new MomentFrame(axes.Low, axes.High, degree, hasFreeWeights);
        _potential = new SeparablePotential(set, axes, _frame);
        Barrier = new MomentBarrier(_frame);
    }

    public int Coefficients => _frame.Count * _frame.Block;

    public int CutDimension { get; }

    public int ScratchLength => _frame.Degree;

    public IBarrier Barrier { get; }

    /// <summary>
    /// The arcsine distribution, which is the barrier's own centre. Every moment on [−1, 1] lies within 1 of its moments.
    /// </summary>
    public double Start(Span<double> centre)
    {
        var skipped = _frame.Degree - _frame.Block;
        for (var j = 0; j < centre.Length; j++)
        {
            var k = (j % _frame.Block) + skipped;
            centre[j] = k % 2 == 0 ? Math.ScaleB(Polynomials.Binomials(k)[k / 2], -k) : 0;
        }

        return Math.Sqrt(Coefficients);
    }

    public void Respond(ReadOnlySpan<double> coefficients, Cut cut)
    {
        cut.Kind = CutKind.Response;
        _potential.Minimise(coefficients, cut.Point);
    }

    public void Apply(ReadOnlySpan<double> x, Span<double> value) => _potential.Gradient(x, value);

    // (Q(x) − Q(x − θr))/θ = Σᵢ rᵢ·E[((aᵢ − sᵢu)ᵖ − (bᵢ − sᵢu)ᵖ)/(aᵢ − bᵢ)], where a = x − origin and b = a − θr.
    public (double Constant, double LogScale) Row(Cut cut, Span<double> row, Span<double> scratch)
    {
        var (length, size) = Extent(cut);
        var terms = scratch[.._frame.Degree];
        var (constant, skipped) = (0.0, _frame.Degree - _frame.Block);
        row.Clear();
        for (var i = 0; i < _frame.Count; i++)
        {
            var (a, r) = Place(cut, i);
            if (r != 0)
            {
                terms.Clear();
                Polynomials.AddDividedPower(terms, r / size, a / length, (a - (_depth * r)) / length, _frame.Scales[i] / length);
                terms[skipped..].CopyTo(_frame.BlockOf(row, i));
                constant += skipped * terms[0];
            }
        }

        return (constant, Math.Log(size) + ((_frame.Degree - 1) * Math.Log(length)));
    }

    public bool TryMoveFrame(IRegion region) => _frame.TryMove(region);

    public void Carry(Span<double> coefficients, bool isPoint) => _frame.Carry(coefficients, isPoint);

    private (double Offset, double Residual) Place(Cut cut, int axis)
    {
        var correction = cut.IsCorrected ? _axes.Along(axis, cut.Correction) : 0;
        return (_axes.Along(axis, cut.Point) - _frame.Origins[axis], _axes.Between(axis, cut.Point, cut.Image) + correction);
    }

    // The largest length and the largest residual in a cut. Both are divided out before any power is taken.
    private (double Length, double Size) Extent(Cut cut)
    {
        double length = 0, size = 0;
        for (var i = 0; i < _frame.Count; i++)
        {
            var (a, r) = Place(cut, i);
            if (r != 0)
            {
                length = double.MaxNative(length, Math.Abs(a) + Math.Abs(_depth * r) + _frame.Scales[i]);
                size = double.MaxNative(size, Math.Abs(r));
            }
        }

        return (length, size);
    }
}

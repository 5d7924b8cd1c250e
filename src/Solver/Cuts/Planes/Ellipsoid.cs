using System.Numerics.Tensors;
using LpService.Solver.Numerics;

namespace LpService.Solver.Cuts.Planes;

/// <summary>
/// The ellipsoid method with deep cuts. The region is centre + Σ uₖ·axisₖ for ‖u‖ ≤ 1; keeping the axes rather than their Gram
/// matrix keeps it an ellipsoid under rounding. A cut through the centre shrinks its volume by e^(−1/(2n + 2)), which is what proves
/// the paper's bound.
/// </summary>
internal sealed class Ellipsoid : ICuttingPlane
{
    private readonly ICoefficientSpace _space;
    private readonly CancellationToken _cancellation;
    private readonly PaddedMatrix _axes;
    private readonly double[] _centre, _row, _tilt, _reach, _scratch;
    private int _cutsSinceMove;
    private RegionState _state;

    public Ellipsoid(ICoefficientSpace space, CancellationToken cancellation)
    {
        var n = space.Coefficients;
        (_space, _cancellation, _axes) = (space, cancellation, new PaddedMatrix(n, n));
        _centre = new double[n];
        _scratch = new double[space.ScratchLength];
        (_row, _tilt, _reach) = (new double[_axes.Stride], new double[_axes.Stride], new double[_axes.Stride]);
        var radius = space.Start(_centre);
        for (var k = 0; k < n; k++)
        {
            _axes[k, k] = radius;
        }
    }

    public ReadOnlySpan<double> Centre => _centre;

    private Span<double> Row => _row.AsSpan(0, _centre.Length);

    // It leaves the row, in the ellipsoid's own coordinates, as the tilt.
    public double Width(ReadOnlySpan<double> row)
    {
        row.CopyTo(_row);
        Kernels.Best.Multiply(_axes, 0, _centre.Length, _row, _tilt);
        return Vectors.Length(_tilt.AsSpan(0, _centre.Length));
    }

    public double RoughWidth(int coefficient)
    {
        var widest = 0.0;
        for (var k = 0; k < _centre.Length; k++)
        {
            widest = Math.Max(widest, Math.Abs(_axes[k, coefficient]));
        }

        return widest;
    }

    public bool Add(Cut cut) => Apply(_space.Row(cut, Row, _scratch).Constant);

    public RegionState Recentre()
    {
        while (_state == RegionState.Open)
        {
            _cancellation.ThrowIfCancellationRequested();
            if (_space.Barrier.Separate(_centre, Row) is { } constant)
            {
                _state = Apply(constant) ? _state : RegionState.Stalled;
            }
            else if (!TryMoveFrame())
            {
                break;
            }
        }

        return _state;
    }

    private bool Apply(double constant)
    {
        var n = _centre.Length;
        var tilt = _tilt.AsSpan(0, n);
        var width = Width(Row);
        var depth = -(TensorPrimitives.Dot(Row, _centre) + constant) / width;
        if (depth >= 1)
        {
            _state = RegionState.Empty;
            return true;
        }

        // A cut this shallow shrinks the volume too little for the bound.
        if (!(depth > -0.5 / n && double.IsFinite(width)))
        {
            return false;
        }

        TensorPrimitives.Divide(tilt, width, tilt);
        Kernels.Best.Combine(_axes, 0, n, _tilt, _reach);
        var reach = _reach.AsSpan(0, n);
        TensorPrimitives.MultiplyAdd(reach, (1 + (n * depth)) / (n + 1), _centre, _centre);

        // The new ellipsoid is shorter along the cut's direction, and a little wider across it.
        var along = n * (1 - depth) / (n + 1);
        var across = n == 1 ? along : n * Math.Sqrt((1 - (depth * depth)) / ((n * (double)n) - 1));
        for (var k = 0; k < n; k++)
        {
            TensorPrimitives.Multiply(_axes[k], across, _axes[k]);
            TensorPrimitives.MultiplyAdd(reach, (along - across) * tilt[k], _axes[k], _axes[k]);
        }

        _cutsSinceMove++;
        return true;
    }

    private bool TryMoveFrame()
    {
        if (_cutsSinceMove < _centre.Length)
        {
            return false;
        }

        _cutsSinceMove = 0;
        if (!_space.TryMoveFrame(this))
        {
            return false;
        }

        _space.Carry(_centre, isPoint: true);
        for (var k = 0; k < _centre.Length; k++)
        {
            _space.Carry(_axes[k], isPoint: false);
        }

        return true;
    }
}

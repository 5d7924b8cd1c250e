using System.Numerics.Tensors;
using LpService.Solver.Numerics;

namespace LpService.Solver.Cuts.Planes;

/// <summary>
/// The point that maximises the barrier plus the logarithms of the cuts' slacks, followed from cut to cut by damped Newton steps.
/// Only the cuts that shape the region most are kept, so a step costs the same however long the search has run.
/// </summary>
internal sealed class AnalyticCentre : ICuttingPlane
{
    /// <summary>The Newton decrement below which the point counts as central. A cut needs no more than that.</summary>
    private const double Central = 0.5;

    /// <summary>Relaxations are worked off for a few rounds, with no new evaluation, while the debt is above this.</summary>
    private const double BearableDebt = 4;

    /// <summary>
    /// Distances from the centre to a cut, in the local norm: beyond the first it is weak, beyond the second it is dropped.
    /// </summary>
    private const double Near = 1, Far = 4;

    private const int MostSteps = 80, FewTightenings = 4, MostTightenings = 60;

    private readonly ICoefficientSpace _space;
    private readonly IBarrier _barrier;
    private readonly CutTable _cuts;
    private readonly HessianFactor _factor;
    private readonly CancellationToken _cancellation;
    private readonly double[] _centre, _trial, _direction, _rates, _leverages;
    private readonly int[] _order;
    private readonly int _kept, _cutsPerBuild;
    private int _cutsSinceBuild;
    private bool _isCentred = true;
    private RegionState _state;

    public AnalyticCentre(ICoefficientSpace space, SecondCore cores, CancellationToken cancellation)
    {
        var n = space.Coefficients;
        (_space, _barrier, _cancellation) = (space, space.Barrier, cancellation);

        // Keeping more than about 2n cuts saves no evaluations. A build costs as much as n/12 passes over them, and a cut takes a few.
        (_kept, _cutsPerBuild) = ((2 * n) + Math.Min(2 * n, 40 + (n / 5)), Math.Max(1, n / 12));
        _cuts = new CutTable(space, _kept + _cutsPerBuild + 1, cores);
        _factor = new HessianFactor(_cuts, _barrier, cores);
        (_centre, _trial, _direction) = (new double[n], new double[n], new double[_cuts.Rows.Stride]);
        (_rates, _leverages, _order) =
            (new double[_cuts.Rows.Rows + _barrier.Terms], new double[_cuts.Rows.Rows], new int[_cuts.Rows.Rows]);
        space.Start(_centre);
        _state = _barrier.MoveTo(_centre) && _factor.Build() ? RegionState.Open : RegionState.Stalled;
    }

    public ReadOnlySpan<double> Centre => _centre;

    private Span<double> Direction => _direction.AsSpan(0, _centre.Length);

    public double Width(ReadOnlySpan<double> row) => Math.Sqrt(_cuts.Count + _barrier.Terms) * LocalWidth(row);

    public double RoughWidth(int coefficient) => 1 / _factor.Diagonal(coefficient);

    public bool Add(Cut cut)
    {
        var value = _cuts.Stage(cut, _centre);
        var width = LocalWidth(_cuts.Rows[_cuts.Count]);
        var distance = value / width;
        if (!(distance < Far && double.IsFinite(width)))
        {
            _cuts.Unstage();

            // A cut with no row and a negative constant leaves nothing.
            _state = width == 0 && value < 0 ? RegionState.Empty : _state;
            return false;
        }

        if (width == 0)
        {
            _state = RegionState.Empty;
            return true;
        }

        // Step along H⁻¹·row, which gains the most slack for a unit of the local norm.
        TensorPrimitives.Divide(Direction, width, Direction);
        _factor.Unwhiten(_direction);
        var offset = Math.Max(0, distance);
        var t = Step(offset);
        if (t > 0)
        {
            _cuts.Commit(value + (t * width), (offset + t) * width);
            (_cutsSinceBuild, _isCentred) = (_cutsSinceBuild + 1, false);
        }

        return distance < Near;
    }

    public RegionState Recentre()
    {
        for (var round = 0; _state == RegionState.Open && !_isCentred; round++)
        {
            _cuts.Tighten();
            if (!Refresh() || !Centralise(Central, _cancellation))
            {
                return _state = RegionState.Stalled;
            }

            // At the centre, Σ cut/slack is at most (cuts + barrier terms − debt) on the whole set. The 2 covers inexact centring.
            var debt = _cuts.Debt();
            if (debt > 2 * (_cuts.Count + _barrier.Terms) || _barrier.HasCollapsed)
            {
                return _state = RegionState.Empty;
            }

            // A large debt means that the region may be about to run out, which is worth following up for longer.
            _isCentred = debt <= BearableDebt || round >= (2 * debt > _cuts.Count + _barrier.Terms ? MostTightenings : FewTightenings);
        }

        return _state;
    }

    /// <summary>
    /// The responses among the cuts with their multipliers, at most one more than there are coefficients. It spoils the search.
    /// If the token fires, the largest multipliers are kept and the rest dropped.
    /// </summary>
    public IReadOnlyList<(Cut Cut, double Weight)> Multipliers()
    {
        if (!_cancellation.IsCancellationRequested && _barrier.MoveTo(_centre) && _factor.Build()
            && Centralise(Central / 10, CancellationToken.None) && _factor.Build() && NewtonDirection() < Central)
        {
            // 1/slack balances the cuts only at the exact centre. Times 1 − rate along the Newton step, it does so here.
            var rates = _rates.AsSpan(0, _cuts.Count);
            _cuts.Rates(Direction, rates);
            foreach (ref var rate in rates)
            {
                rate /= 1 - rate;
            }

            _cuts.Advance(rates, 1);
        }

        return CutMultipliers.Of(_cuts, _factor, _cancellation);
    }

    // ‖R⁻ᵀrow‖, leaving R⁻ᵀrow as the direction.
    private double LocalWidth(ReadOnlySpan<double> row)
    {
        row.CopyTo(_direction);
        _factor.Whiten(_direction);
        return Vectors.Length(Direction);
    }

    // Sets the direction, and returns the Newton decrement.
    private double NewtonDirection()
    {
        _cuts.Gradient(Direction);
        _barrier.AddGradient(Direction);
        var decrement = LocalWidth(Direction);
        _factor.Unwhiten(_direction);
        return decrement;
    }

    private bool Centralise(double decrement, CancellationToken cancellation)
    {
        for (var step = 0; step < MostSteps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            var length = NewtonDirection();
            if (length < decrement)
            {
                return true;
            }

            if (!double.IsFinite(length) || Step(double.PositiveInfinity) == 0)
            {
                return false;
            }

            // Slow progress means that the factor no longer describes the region.
            var isSlow = step % (2 + (_cutsPerBuild / 4)) == 1 + (_cutsPerBuild / 4);
            if ((isSlow || !_factor.Update(_kept / 8)) && !_factor.Build(distrustsCholesky: step > MostSteps / 4))
            {
                return false;
            }
        }

        return false;
    }

    private bool Refresh()
    {
        var hasMoved = _space.TryMoveFrame(this);
        if (!hasMoved && _cutsSinceBuild < _cutsPerBuild)
        {
            return _factor.Update(_kept / 8) || _factor.Build();
        }

        DropWeakestCuts();
        _cutsSinceBuild = 0;
        if (hasMoved)
        {
            _space.Carry(_centre, isPoint: true);
            _cuts.Rebuild();
        }

        _cuts.Resynchronise(_centre);
        return _barrier.MoveTo(_centre) && _factor.Build();
    }

    private void DropWeakestCuts()
    {
        var (count, surplus) = (_cuts.Count, _cuts.Count - _kept);
        if (surplus <= 0)
        {
            return;
        }

        _factor.Leverages(_leverages);
        for (var j = 0; j < count; j++)
        {
            _order[j] = j;
        }

        _leverages.AsSpan(0, count).Sort(_order.AsSpan(0, count));

        // From the back, since a removal moves the last cut.
        _order.AsSpan(0, surplus).Sort();
        for (var j = surplus - 1; j >= 0; j--)
        {
            _cuts.Remove(_order[j]);
        }
    }

    // Moves to the best point along the direction, and returns how far. Zero, with the search stalled, if rounding allows no step.
    private double Step(double enteringOffset)
    {
        var rates = _rates.AsSpan(0, _cuts.Count + _barrier.Terms);
        _cuts.Rates(Direction, rates);
        var (slope, curvature) = _barrier.Along(Direction, rates[_cuts.Count..]);
        var t = BarrierLine.Maximise(rates, slope, curvature, enteringOffset);
        for (var halving = 0; halving < 8 && double.IsFinite(t); halving++, t /= 2)
        {
            TensorPrimitives.MultiplyAdd(Direction, t, _centre, _trial);
            if (_barrier.MoveTo(_trial))
            {
                _trial.CopyTo(_centre, 0);
                _cuts.Advance(rates, t);
                return t;
            }
        }

        _state = RegionState.Stalled;
        return 0;
    }
}

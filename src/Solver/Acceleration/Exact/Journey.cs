using System.Numerics.Tensors;
using LpService.Solver.Numerics;

namespace LpService.Solver.Acceleration.Exact;

/// <summary>
/// Decides when to stop following the flow with exact derivatives. The residual may rise for as long as the flow is leaving a repelling
/// point or moving a front, so getting further from the start is progress too.
/// </summary>
internal sealed class Journey(Sample start)
{
    /// <summary>Rounds allowed without progress, beside half of those that went before.</summary>
    private const int Patience = 25;

    /// <summary>The factor by which the distance from the start must grow.</summary>
    private const double Advance = 1.05;

    /// <summary>A mode that grows faster than this, in e-folds for each iteration, for so many rounds, is a blow-up.</summary>
    private const double ExplosiveGrowth = 3;

    private const int ExplosiveRounds = 12;

    private readonly double[] _start = [.. start.Point];
    private readonly double _horizon = FlowWatch.Horizon * Math.Max(1, start.Magnitude);
    private Progress _progress = new(start.Size);
    private double _furthest;
    private int _rounds, _explosiveRounds;

    public bool HasDiverged { get; private set; }

    public bool HasStalled => _progress.Waited > Patience + ((_rounds - _progress.Waited) / 2);

    /// <summary>Whether the last round halved the residual or led further out.</summary>
    public bool HasProgressed => _progress.Waited == 0;

    /// <summary>Takes the point after a round, which is a Newton step or a run of plain ones, and the growth seen in it.</summary>
    public void Note(Sample current, double growth)
    {
        _rounds++;
        _progress.Note(current.Size);
        var distance = TensorPrimitives.Distance<double>(current.Point, _start);
        if (distance > Advance * _furthest)
        {
            _furthest = distance;
            _progress = new Progress(current.Size);
        }

        _explosiveRounds = growth > ExplosiveGrowth ? _explosiveRounds + 1 : 0;
        HasDiverged = _explosiveRounds >= ExplosiveRounds || current.Magnitude > _horizon;
    }
}

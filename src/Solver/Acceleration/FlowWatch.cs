using System.Numerics.Tensors;
using LpService.Solver.Numerics;

namespace LpService.Solver.Acceleration;

/// <summary>
/// Decides when to stop following the flow. Leaving a repelling point looks like divergence for as long as it lasts, and a slow ridge
/// like a stall, so it is patient, unless the map is too steep for anyone to iterate.
/// </summary>
/// <param name="start">Where the flow began.</param>
/// <param name="isWild">Whether plain iteration has been seen to overshoot or blow up from there.</param>
/// <param name="freedom">The dimension of the domain.</param>
internal sealed class FlowWatch(Sample start, bool isWild, int freedom)
{
    /// <summary>Growth, however steady, is divergence at this many times the size of the start.</summary>
    public const double Horizon = 1e9;

    /// <summary>A mode that grows faster than this, in e-folds for each iteration, is explosive.</summary>
    private const double ExplosiveGrowth = 3;

    /// <summary>
    /// Explosive growth that quickens by this factor at each step, this far out from the start, is a blow-up in finite time.
    /// </summary>
    private const double Quickening = 1.2, BlowUpReach = 2;

    /// <summary>Plain iteration amplifies a mode that decays faster than this at least threefold.</summary>
    private const double StiffDecay = 4;

    /// <summary>Steps of explosive growth that show a wild map to diverge: if it quickens, and if the map is stiff too.</summary>
    private const int QuickeningSteps = 1, StiffSteps = 2;

    /// <summary>How many more such steps any other map is allowed.</summary>
    private const int TameSteps = 2;

    /// <summary>A map is steep if it is wild, or most of its models have a slope above this.</summary>
    private const double SteepSlope = 3;

    /// <summary>Evaluations without progress that are allowed, beside those that it takes for the secants to span the space.</summary>
    private const int WildPatience = 4, SteepPatience = 12, Patience = 100;

    /// <summary>Enough steps, in enough directions, for a map that stretches the max norm to have shown it.</summary>
    private const int NonexpansivePatience = 16;

    /// <summary>
    /// Getting further from the start than ever, by this factor, is progress too. For a steep map it counts only near the start.
    /// </summary>
    private const double Advance = 1.5;

    private readonly double _startReach = Math.Max(1, Vectors.Length(start.Point));
    private Progress _progress = new(start.Size);
    private double _growth, _furthest;
    private int _steps, _steepSteps, _quickeningSteps, _explosiveSteps, _sinceAdvance;
    private bool _isStiff;

    public bool HasDiverged { get; private set; }

    public bool IsSteep => isWild || 2 * _steepSteps > _steps;

    /// <summary>
    /// Whether no step has stretched the max norm, as none of a Bellman operator's can. Such a map has no repelling point, and its kinks
    /// keep the strides short, so it is not followed for long.
    /// </summary>
    public bool SeemsNonexpansive { get; private set; } = true;

    public bool HasStalled =>
        Math.Min(_progress.Waited, _sinceAdvance) >= AllowedWait || (SeemsNonexpansive && _progress.Waited >= NonexpansivePatience);

    private int AllowedWait => IsSteep
        ? (isWild ? WildPatience : SteepPatience) + Waits.ToSpan(freedom)
        : Patience + (2 * Waits.ToSpan(freedom));

    /// <summary>Takes every finite evaluation, with the sample and the model that it was stepped to from.</summary>
    public void Note(Sample latest, Sample from, SecantModel model)
    {
        SeemsNonexpansive = SeemsNonexpansive && !Stretches(from, latest);
        _progress.Note(latest.Size);
        _sinceAdvance++;
        _steps++;
        _isStiff |= model.Decay > StiffDecay;
        _steepSteps += model.Steepness > SteepSlope ? 1 : 0;
        _quickeningSteps = model.Growth > Math.Max(ExplosiveGrowth, Quickening * _growth) ? _quickeningSteps + 1 : 0;
        _growth = model.Growth;
    }

    /// <summary>Takes a step that was accepted: its end, its length, and what it multiplied the residual by.</summary>
    public void NoteAccepted(Sample latest, double length, double rise)
    {
        var distance = TensorPrimitives.Distance<double>(latest.Point, start.Point);
        var reach = Vectors.Length(latest.Point) / _startReach;
        var isCalm = _growth < ExplosiveGrowth && reach < BlowUpReach;
        if (distance > Advance * _furthest && (!IsSteep || isCalm))
        {
            _furthest = distance;
            _sinceAdvance = 0;
        }

        _explosiveSteps = _growth > ExplosiveGrowth && rise > 1 ? _explosiveSteps + 1 : 0;
        var allowed = isWild ? 0 : TameSteps;
        var driftsForEver = rise > 0.5 && length > Rounding.LongestStride * latest.Size;
        var blowsUp = _quickeningSteps >= QuickeningSteps + allowed && reach > BlowUpReach;
        var isUnstableBothWays = _isStiff && _explosiveSteps >= StiffSteps + allowed;
        HasDiverged = driftsForEver || isUnstableBothWays || (latest.Size > start.Size && (blowsUp || reach > Horizon));
    }

    private static bool Stretches(Sample from, Sample to)
    {
        double step = 0, imageStep = 0;
        for (var i = 0; i < from.Point.Length; i++)
        {
            step = Math.Max(step, Math.Abs(to.Point[i] - from.Point[i]));
            imageStep = Math.Max(imageStep, Math.Abs(to.Image(i) - from.Image(i)));
        }

        return imageStep > step + Rounding.Allowance(from.Point.Length, Math.Max(from.Magnitude, to.Magnitude));
    }
}

using LpService.Solver.Numerics;

namespace LpService.Solver.Acceleration.Exact;

/// <summary>
/// <see cref="PseudoTransient"/> continuation with exact derivatives: linearly implicit Euler steps on the flow x′ = f(x) − x, which become
/// Newton's as the stride grows. The stride is earned by predicting well, and capped by growth. Where that leaves it shorter than a step
/// costs in evaluations, plain steps take over for a while.
/// </summary>
internal sealed class ImplicitEuler(SearchSpace space, NewtonModel model, PlainSteps plain)
{
    private const double FirstStride = 20;

    /// <summary>
    /// A miss is the error of a step as a share of it. Strides grow below the first, shrink above the second, and fail above the third.
    /// </summary>
    private const double GoodMiss = 0.1, BadMiss = 0.25, RejectedMiss = 0.5;

    /// <summary>The factors by which the stride grows: after a fair step, and at least and at most after a good one.</summary>
    private const double FairGain = 1.5, LeastGoodGain = 3, MostGain = 1e3;

    /// <summary>What the stride is divided by after a bad step, and after a rejected one or a failed solve.</summary>
    private const double BadLoss = 1.5, RejectedLoss = 4;

    /// <summary>
    /// A stride that leaves this share of the residual is long enough. A longer one would only drift along a line of fixed points.
    /// </summary>
    private const double SmallLeftover = 1e-4;

    /// <summary>A solve leaves this share of the square of the last step's fall in the residual, within these limits.</summary>
    private const double Forcing = 0.3, LeastAccuracy = 0.03, MostAccuracy = 1e-4;

    /// <summary>The error of a step need only be known roughly.</summary>
    private const double ErrorAccuracy = 0.1;

    /// <summary>Runs of plain steps in a row double in length, up to this many times the cost of a Newton step.</summary>
    private const int LongestRun = 8;

    private const int MostFailedSolves = 5;

    private readonly GrowthWatch _watch = new(model);
    private Walls? _walls;
    private bool _keepsSigns;
    private double _stride, _miss, _fall;

    // The slowest decay that any step has shown, for each iteration.
    private double _slowestDecay;

    /// <summary>Runs until the flow diverges or stalls.</summary>
    /// <param name="isQuick">Whether to stop instead as soon as growth or a bad step shortens the stride.</param>
    public IEnumerable<PointSource> Run(bool isQuick)
    {
        var journey = Begin();
        var isShortened = false;
        for (int failures = 0, run = 1; !IsOver(journey) && failures < MostFailedSolves && !(isQuick && isShortened);)
        {
            if (isShortened && _stride < model.StepCost && !plain.IsUnstable)
            {
                foreach (var source in plain.Take(run * model.StepCost))
                {
                    yield return source;
                }

                _stride = plain.IsUnstable ? _stride : model.StepCost;
                run = Math.Min(2 * run, LongestRun);
                isShortened = false;
            }
            else if (_watch.TrySolve(_stride, Math.Clamp(Forcing * _fall * _fall, MostAccuracy, LeastAccuracy)))
            {
                Aim();
                yield return PointSource.Newton;
                var before = _stride;
                Judge(space.Latest);
                isShortened = _stride < before;
                run = isShortened ? run : 1;
            }
            else
            {
                var isGrowing = _watch.Growth * _stride > GrowthWatch.MostExponent;
                _stride = isGrowing ? GrowthWatch.WantedExponent / _watch.Growth : _stride / RejectedLoss;
                failures += isGrowing ? 0 : 1;
                isShortened = true;
            }

            journey.Note(model.Current, _watch.Growth);
        }
    }

    private Journey Begin()
    {
        _stride = FirstStride;
        _miss = _fall = _slowestDecay = 1;
        _walls = new Walls(space.Set, model.Current);
        _keepsSigns = true;
        return new Journey(model.Current);
    }

    private bool IsOver(Journey journey) =>
        journey.HasDiverged || journey.HasStalled || model.Current.Size == 0 || (!journey.HasProgressed && model.IsAtRounding);

    private void Aim()
    {
        // In a field that changes sign, a wall at zero would give way by only one cell a step.
        if (_keepsSigns && ChangesSign(model.Current))
        {
            _keepsSigns = false;
            _walls = new Walls(space.Set, new Sample(space.Dimension));
        }

        model.Aim();

        // The image of a steep map lies far beyond where the flow goes, and is no guide.
        if (!plain.IsUnstable)
        {
            _walls!.Note(model.Current);
            _walls.KeepOff(model.Current, _miss, space.Target);
            space.Set.Project(space.Target);
        }
    }

    private static bool ChangesSign(Sample sample)
    {
        for (var i = 0; i < sample.Point.Length; i++)
        {
            if (sample.Point[i] * sample.Image(i) < 0)
            {
                return true;
            }
        }

        return false;
    }

    private void Judge(Sample latest)
    {
        var length = Vectors.Length(model.Correction);
        var leftover = model.Leftover(_stride);
        _miss = latest.IsFinite && !latest.IsRepeat ? Miss(latest, length) : double.PositiveInfinity;
        if (!(_miss <= RejectedMiss))
        {
            // Once the stride outlasts the modes that move, shortening it a little would give the same step.
            _stride *= Math.Clamp(leftover, 1 / MostGain, 1) / RejectedLoss;
            return;
        }

        _fall = latest.Size / model.Current.Size;
        model.Current.CopyFrom(latest);

        // The miss grows as the square of the stride at first, and then falls with the residual.
        var gain = _miss switch
        {
            < GoodMiss => Math.Clamp(Math.Sqrt(GoodMiss / _miss) / Math.Min(1, _fall), LeastGoodGain, MostGain),
            < BadMiss => FairGain,
            _ => 1 / BadLoss,
        };
        gain = Math.Min(gain, Math.Max(1, leftover / SmallLeftover));
        _stride = Math.Min(Math.Min(gain * _stride, Rounding.LongestStride), GrowthWatch.WantedExponent / _watch.Growth);
    }

    // Deuflhard's natural measure: the next correction with the same matrix. A bend in modes that decay fast does no harm.
    private double Miss(Sample latest, double length)
    {
        _slowestDecay = Math.Clamp((model.Current.Size / length) - (1 / _stride), 0, _slowestDecay);
        var ifSlowest = model.Compare(latest).Length / ((1 / _stride) + _slowestDecay) / length;
        var isSolved = ifSlowest >= GoodMiss && model.TrySolve(_stride, model.Departure, ErrorAccuracy);
        return isSolved ? Vectors.Length(model.Correction) / length : ifSlowest;
    }
}

using System.Numerics.Tensors;
using LpService.Solver.Acceleration;
using LpService.Solver.Numerics;
using LpService.Solver.Problems.Maps;

namespace LpService.Solver.Search;

/// <summary>
/// Interrupts a search whose residual has stopped falling, to ask whether f is noisy. If it is, the search is abandoned for a few
/// steps that allow for the noise, and the solve ends on an average of the points that they reach.
/// </summary>
/// <param name="context">The solve.</param>
/// <param name="search">The search to watch.</param>
/// <param name="mayInterrupt">False while long waits are a matter of course, as they are for cuts alone.</param>
internal sealed class NoiseWatch(SolveContext context, ISearch search, Func<bool> mayInterrupt) : ISearch
{
    /// <summary>Evaluations without the residual halving before the first test. Each smooth verdict adds half as many again.</summary>
    private const int FirstWait = 16;

    /// <summary>A verdict stands until the residual has fallen by this factor, or the evaluations have grown by it.</summary>
    private const double Fall = 3;

    /// <summary>Evaluations without progress that end the steps after the verdict. They are the sample that is averaged.</summary>
    private const int SettlingPatience = 20;

    /// <summary>A point is at the noise floor if its residual is within this many times the length of the noise.</summary>
    private const double Floor = 3;

    private Progress _progress = new(double.PositiveInfinity);
    private SearchSpace? _space;
    private IEnumerator<PointSource>? _test;
    private Evaluation? _observed;
    private int _testedAt;
    private bool _hasEnded;
    private double _wait = FirstWait, _firstSize = double.PositiveInfinity, _testedSize = double.PositiveInfinity;

    private Evaluation Best => context.Evaluator.Best;

    private bool IsVerdictStale => Best.Size < _testedSize / Fall || context.Evaluator.Calls > Fall * _testedAt;

    // A start that is already at the noise floor shows no fall, and gets longer to show one.
    private bool IsStalled => _progress.Waited >= (Best.Size < _firstSize / Fall ? _wait : Fall * _wait);

    public PointSource? Propose(Span<double> point)
    {
        if (_test is null && !_hasEnded && Best.IsFinite && context.Noise is null && mayInterrupt() && IsVerdictStale && IsStalled)
        {
            _test = Test().GetEnumerator();
        }

        if (_test?.MoveNext() == true)
        {
            _space!.Target.CopyTo(point);
            return _test.Current;
        }

        _test = null;
        if (context.Noise is not null || _hasEnded)
        {
            return null;
        }

        var source = search.Propose(point);
        _hasEnded = source is null;
        if (_hasEnded && Best.IsFinite && IsVerdictStale)
        {
            _test = Test().GetEnumerator();
            return Propose(point);
        }

        return source;
    }

    public void Observe(Evaluation evaluation)
    {
        _observed = evaluation;
        if (_test is not null)
        {
            _space!.Read(evaluation, _space.Latest);
            return;
        }

        _firstSize = double.IsFinite(_firstSize) ? _firstSize : evaluation.Size;
        _progress.Note(Best.Size);
        search.Observe(evaluation);
    }

    private IEnumerable<PointSource> Test()
    {
        _space ??= new SearchSpace(context.Set);
        _testedSize = Best.Size;
        _testedAt = context.Evaluator.Calls;
        _wait *= 1.5;
        var best = _space.Copy(Best);
        var estimator = new NoiseEstimator(_space);
        foreach (var source in estimator.Run(best, context.Starts.Scale))
        {
            yield return source;
        }

        if (estimator.Deviation is not { } deviation)
        {
            yield break;
        }

        context.Noise = deviation;
        context.Violations.AllowForNoise(deviation, context.Evaluator.History);
        foreach (var source in Settle(_space, best, deviation * Math.Sqrt(context.Dimension)))
        {
            yield return source;
        }
    }

    private IEnumerable<PointSource> Settle(SearchSpace space, Sample best, double noiseLength)
    {
        var history = context.Evaluator.History;
        var window = new SecantWindow(space.Dimension, SecantWindow.CapacityFor(space.Dimension, int.MaxValue));
        var anderson = new Anderson(space, window) { Noise = noiseLength };
        var mean = new double[space.Dimension];
        var count = 0;
        foreach (var source in anderson.Run(best, space.Recall(history, history.Count), SettlingPatience, context.Starts.Scale))
        {
            yield return source;
            if (space.Latest.Size <= Floor * noiseLength)
            {
                TensorPrimitives.Lerp<double>(mean, space.Latest.Point, 1.0 / ++count, mean);
            }
        }

        if (count > 1)
        {
            space.Aim(mean, 0, mean);
            yield return PointSource.Anderson;

            // The least residual seen is the luckiest draw of the noise, and not the best point.
            if (space.Latest.Size <= Floor * noiseLength)
            {
                Best.CopyFrom(_observed!);
            }
        }
    }
}

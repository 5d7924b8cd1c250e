using LpService.Solver.Numerics;
using LpService.Solver.Problems.Norms;

namespace LpService.Solver.Problems.Maps;

/// <summary>The record of the calls of f. It counts them, answers repeats from memory, and keeps the best point.</summary>
internal sealed class Evaluator(Norm norm, int dimension)
{
    private readonly Evaluation _latest = new(dimension);
    private RunAway? _runAway;

    public EvaluationHistory History { get; } = new(dimension);

    /// <summary>The usable evaluation with the least residual. It is not finite until f has been.</summary>
    public Evaluation Best { get; } = new(dimension);

    /// <summary>How many calls of f have answered.</summary>
    public int Calls => History.Count;

    /// <summary>The largest coordinate of the first finite evaluation, or 1 if that is more.</summary>
    public double FirstSize { get; private set; } = 1;

    /// <summary>The largest coordinate of the very first point, whatever f gave there. It may be 0.</summary>
    public double StartSize { get; private set; }

    public int NonFiniteCalls { get; private set; }

    /// <summary>The first point at which f was NaN or infinite.</summary>
    public double[]? FirstNonFinitePoint { get; private set; }

    /// <summary>The evaluation at a point if it is remembered, valid until the next call. Otherwise null.</summary>
    public Evaluation? Recall(ReadOnlySpan<double> point, PointSource source)
    {
        var known = History.Find(point);
        if (known < 0)
        {
            return null;
        }

        Take(point, History.Image(known), source, isRepeat: true);
        return _latest;
    }

    /// <summary>Takes the value of f at a new point. The result is valid until the next call.</summary>
    public Evaluation Record(ReadOnlySpan<double> point, ReadOnlySpan<double> image, PointSource source)
    {
        Take(point, image, source, isRepeat: false);
        StartSize = Calls == 0 ? Vectors.Largest(point) : StartSize;
        History.Add(_latest);
        if (_latest.IsUsable && _latest.Size < Best.Size)
        {
            FirstSize = Best.IsFinite ? FirstSize : Math.Max(1, Vectors.Largest(point, image));
            Best.CopyFrom(_latest);
        }
        else if (!_latest.IsFinite)
        {
            NonFiniteCalls++;
            FirstNonFinitePoint ??= point.ToArray();
        }

        return _latest;
    }

    private void Take(ReadOnlySpan<double> point, ReadOnlySpan<double> image, PointSource source, bool isRepeat)
    {
        point.CopyTo(_latest.Point);
        image.CopyTo(_latest.Image);
        _latest.Source = source;
        _latest.IsRepeat = isRepeat;
        _latest.Measure(norm);
        _latest.HasRunAway = _latest.IsFinite && Best.IsFinite && (_runAway ??= new RunAway(History)).Explains(_latest, FirstSize);
    }
}

namespace LpService.Solver;

/// <summary>The only caller of f. It counts the calls, answers repeats from memory, and keeps the best point.</summary>
internal sealed class Evaluator(IMap map, Norm norm, int dimension, CancellationToken cancellation)
{
    private readonly Evaluation _latest = new(dimension);

    public EvaluationHistory History { get; } = new(dimension);

    /// <summary>The evaluation with the least residual. It is not finite until f has been.</summary>
    public Evaluation Best { get; } = new(dimension);

    /// <summary>How many calls of f have answered.</summary>
    public int Calls => History.Count;

    public int NonFiniteCalls { get; private set; }

    /// <summary>The first point at which f was NaN or infinite.</summary>
    public double[]? FirstNonFinitePoint { get; private set; }

    /// <summary>The result is valid until the next call.</summary>
    public Evaluation Evaluate(ReadOnlySpan<double> point, PointSource source)
    {
        point.CopyTo(_latest.Point);
        var known = History.Find(point);
        (_latest.Source, _latest.IsRepeat) = (source, known >= 0);
        if (_latest.IsRepeat)
        {
            History.Image(known).CopyTo(_latest.Image);
            _latest.Measure(norm);
            return _latest;
        }

        map.Evaluate(point, _latest.Image, cancellation);
        _latest.Measure(norm);
        History.Add(_latest);
        if (_latest.Size < Best.Size)
        {
            Best.CopyFrom(_latest);
        }
        else if (!_latest.IsFinite)
        {
            NonFiniteCalls++;
            FirstNonFinitePoint ??= point.ToArray();
        }

        return _latest;
    }
}

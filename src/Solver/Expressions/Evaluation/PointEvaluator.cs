using LpService.Solver.Expressions.Graph;

namespace LpService.Solver.Expressions.Evaluation;

/// <summary>Runs a schedule of nodes that depend on x. Nothing is allocated, and no constant is computed, until the first run.</summary>
internal sealed class PointEvaluator(Schedule schedule, int dimension, ConstantStore constants)
{
    private double[] _point = [];
    private Tape? _tape;

    /// <summary>The array of an output, which is the same for every run.</summary>
    public double[] this[Node output] => _tape![output];

    public void Run(ReadOnlySpan<double> x, CancellationToken cancellationToken)
    {
        var tape = _tape ?? Prepare(cancellationToken);
        x.CopyTo(_point);
        tape.Run(cancellationToken);
    }

    private Tape Prepare(CancellationToken cancellationToken)
    {
        constants.Compute(schedule.Given, cancellationToken);
        _point = new double[dimension];
        return _tape = new Tape(schedule, node => node.Operation is Input ? _point : constants[node]);
    }
}

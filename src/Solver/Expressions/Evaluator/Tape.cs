using LpService.Solver.Expressions.Shapes;

namespace LpService.Solver.Expressions.Evaluator;

/// <summary>
/// The instructions that a result needs, in order. Those that do not depend on x run once, and an array is used again as soon as
/// its last reader has run. Nothing large is allocated or computed until the first evaluation. It is not thread-safe.
/// </summary>
internal sealed class Tape
{
    private readonly Instruction _x, _result;
    private readonly Instruction[] _setUp, _steps;
    private readonly NonFiniteTrace _knownFaults;
    private readonly List<int> _arrayLengths = [];
    private bool _isSetUp;

    /// <summary>Plans the evaluation of <paramref name="result"/>, from instructions that each come after their inputs.</summary>
    public Tape(List<Instruction> instructions, Instruction x, Instruction result, NonFiniteTrace knownFaults)
    {
        (_x, _result, _knownFaults) = (x, result, knownFaults);
        result.IsNeeded = true;
        MarkReaders(instructions.Where(step => !step.DependsOnX).Concat(instructions.Where(step => step.DependsOnX)).Reverse(), x);
        _setUp = [.. instructions.Where(step => step.IsNeeded && !step.DependsOnX)];
        _steps = [.. instructions.Where(step => step.IsNeeded && step.DependsOnX)];
        ShareArrays();
    }

    public int OutputLength => _result.Length;

    /// <summary>How many doubles of working memory an evaluation holds.</summary>
    public long ValuesHeld => _arrayLengths.Sum(length => (long)length);

    /// <summary>The result at x, which is valid until the next call.</summary>
    public ReadOnlySpan<double> Run(ReadOnlySpan<double> x, CancellationToken cancellationToken)
    {
        if (!_isSetUp)
        {
            Allocate();
            Run(_setUp, cancellationToken);
            _isSetUp = true;
        }

        x.CopyTo(_x.Output);
        Run(_steps, cancellationToken);
        return _result.Output;
    }

    /// <summary>The origin of the first non-finite entry of the result at x, if there is one.</summary>
    public Culprit? FindCulprit(ReadOnlySpan<double> x)
    {
        Allocate();
        x.CopyTo(_x.Output);
        var trace = new NonFiniteTrace(_knownFaults);
        foreach (var step in _setUp.Concat(_steps))
        {
            step.Run();
            trace.Record(step);
        }

        return trace.First(_result);
    }

    private static void Run(Instruction[] steps, CancellationToken cancellationToken)
    {
        foreach (var step in steps)
        {
            cancellationToken.ThrowIfCancellationRequested();
            step.Run();
        }
    }

    /// <summary>Goes backwards from the result. A constant that every evaluation reads is left with no last reader.</summary>
    private static void MarkReaders(IEnumerable<Instruction> backwards, Instruction x)
    {
        foreach (var step in backwards.Where(step => step.IsNeeded))
        {
            foreach (var input in step.Inputs)
            {
                if (!input.IsNeeded && !input.IsKnown && input != x)
                {
                    (input.IsNeeded, input.LastReader) = (true, input.DependsOnX == step.DependsOnX ? step : null);
                }
            }
        }
    }

    private void Allocate()
    {
        if (_x.Output.Length == 0)
        {
            var arrays = _arrayLengths.ConvertAll(length => new double[length]);
            foreach (var step in _setUp.Concat(_steps))
            {
                step.Output = arrays[step.ArrayNumber];
            }

            _x.Output = new double[_x.Length];
        }
    }

    private void ShareArrays()
    {
        var spare = new Dictionary<int, Stack<int>>();
        foreach (var step in _setUp.Concat(_steps))
        {
            if (step.WorksInPlace)
            {
                ReleaseInputs(step);
            }

            if (!Spare(step.Length).TryPop(out var array))
            {
                array = _arrayLengths.Count;
                _arrayLengths.Add(step.Length);
            }

            step.ArrayNumber = array;
            ReleaseInputs(step);
        }

        Stack<int> Spare(int length) => spare.TryGetValue(length, out var arrays) ? arrays : spare[length] = [];

        void ReleaseInputs(Instruction step)
        {
            foreach (var input in step.Inputs)
            {
                if (input.LastReader == step)
                {
                    input.LastReader = null;
                    Spare(input.Length).Push(input.ArrayNumber);
                }
            }
        }
    }
}

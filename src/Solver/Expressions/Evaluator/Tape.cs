namespace LpService.Solver;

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
    private readonly Dictionary<Instruction, int> _arrayOf = [];
    private bool _isSetUp;

    /// <summary>Plans the evaluation of <paramref name="result"/>, from instructions that each come after their inputs.</summary>
    public Tape(List<Instruction> instructions, Instruction x, Instruction result, NonFiniteTrace knownFaults)
    {
        (_x, _result, _knownFaults) = (x, result, knownFaults);
        HashSet<Instruction> needed = [result];
        for (var i = instructions.Count - 1; i >= 0; i--)
        {
            if (needed.Contains(instructions[i]))
            {
                needed.UnionWith(instructions[i].Inputs);
            }
        }

        _setUp = [.. instructions.Where(step => !step.DependsOnX && needed.Contains(step))];
        _steps = [.. instructions.Where(step => step.DependsOnX && needed.Contains(step))];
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

    private void Allocate()
    {
        if (_arrayOf.Count == 0)
        {
            return;
        }

        var arrays = _arrayLengths.ConvertAll(length => new double[length]);
        foreach (var (step, array) in _arrayOf)
        {
            step.Output = arrays[array];
        }

        _arrayOf.Clear();
        _arrayOf.TrimExcess();
    }

    private void ShareArrays()
    {
        var lastReaders = FindLastReaders();
        var spare = new Dictionary<int, Stack<int>>();
        Assign(_x);
        foreach (var step in _setUp.Concat(_steps))
        {
            if (step.WorksInPlace)
            {
                ReleaseInputs(step);
            }

            Assign(step);
            ReleaseInputs(step);
        }

        void Assign(Instruction step)
        {
            if (!spare.TryGetValue(step.Length, out var arrays) || !arrays.TryPop(out var array))
            {
                array = _arrayLengths.Count;
                _arrayLengths.Add(step.Length);
            }

            _arrayOf[step] = array;
        }

        void ReleaseInputs(Instruction step)
        {
            foreach (var input in step.Inputs)
            {
                if (lastReaders.GetValueOrDefault(input) == step && lastReaders.Remove(input))
                {
                    spare.TryAdd(input.Length, []);
                    spare[input.Length].Push(_arrayOf[input]);
                }
            }
        }
    }

    /// <summary>The step after which each output may be overwritten. A constant that every evaluation reads has none.</summary>
    private Dictionary<Instruction, Instruction?> FindLastReaders()
    {
        var lastReaders = new Dictionary<Instruction, Instruction?>();
        foreach (var step in _setUp.Concat(_steps))
        {
            foreach (var input in step.Inputs)
            {
                if (!input.IsKnown && input != _x)
                {
                    lastReaders[input] = input.DependsOnX == step.DependsOnX ? step : null;
                }
            }
        }

        return lastReaders;
    }
}

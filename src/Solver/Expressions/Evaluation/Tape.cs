using System.Diagnostics;
using LpService.Solver.Expressions.Graph;
using LpService.Solver.Numerics.Dense;

namespace LpService.Solver.Expressions.Evaluation;

/// <summary>
/// The interpreter that computes values: a schedule, with its arrays allocated and a step made for each node. It reads the given
/// arrays afresh on each run, and allocates nothing more. It serves one thread, which may lend halves of its steps to a second.
/// </summary>
internal sealed class Tape
{
    // No operation reads blocks of more inputs than this at once.
    private const int MostBlocksRead = 3;

    private readonly Schedule _schedule;
    private readonly Func<Node, double[]> _given;
    private readonly double[][] _buffers;
    private readonly Step[] _steps;
    private readonly Worker _worker = new() { Partner = new() };
    private int _scratchLength;

    /// <summary><paramref name="given"/> is asked for the array of each given node that is not a literal.</summary>
    public Tape(Schedule schedule, Func<Node, double[]> given)
    {
        _schedule = schedule;
        _given = given;
        _buffers = [.. schedule.BufferLengths.Select(length => GC.AllocateUninitializedArray<double>(length))];
        _steps = [.. schedule.Steps.SelectMany(node => node.Operation is Place place ? Pieces(node, place) : [StepOf(node)])];
        _worker.Scratch = new double[_scratchLength];
        _worker.Partner.Scratch = new double[_scratchLength];
    }

    /// <summary>The array of an output, or of a given node.</summary>
    public double[] this[Node node]
    {
        get
        {
            if (node.Operation is Literal literal)
            {
                return literal.Values;
            }

            return _schedule.BufferOf(node) is { } buffer ? _buffers[buffer] : _given(node);
        }
    }

    public void Run(CancellationToken cancellationToken)
    {
        var worker = _worker;
        if (worker.CancellationToken != cancellationToken)
        {
            worker.CancellationToken = worker.Partner!.CancellationToken = cancellationToken;
        }

        cancellationToken.ThrowIfCancellationRequested();
        foreach (var step in _steps)
        {
            step.Run(worker);
            cancellationToken.ThrowIfCancellationRequested();
        }
    }

    private Step StepOf(Node node)
    {
        var output = this[node];
        var cost = _schedule.CostOf(node);
        if (BlockFusion.IsBlockwise(node))
        {
            return SourceOf(node, 0) switch
            {
                FoldSource fold when node.Length == 1 => new TotalStep(fold, node.Inputs[0].Length, output, cost),
                var source when node.Length < BlockFusion.ShortestFused => new ShortPass(source, output),
                var source => new Pass(source, output, cost),
            };
        }

        return node.Operation switch
        {
            Reduce reduce => new LaneStep(LaneKernels.Of(reduce), Stored(0), reduce.Axis, output, cost),
            Scan scan => new LaneStep(LaneKernels.Of(scan), Stored(0), scan.Axis, output, cost),
            ScatterInto scatter => new ScatterStep(Stored(0), Stored(1), Stored(2), scatter.Adds, output),
            MatrixProduct { Batch: 1, Rows: 1 } => new VectorMatrixStep(OperandOf(node.Inputs[0], 0, 0), Stored(1), output, cost),
            MatrixProduct product => new MatrixMatrixStep(Stored(0), Stored(1), product, output, cost),
            Solve solve => new SolveStep(Stored(0), Stored(1), solve, output),
            Factorize factorize => new FactorizeStep(Stored(0), factorize, output),
            _ => throw new UnreachableException($"{node.Operation} has no value."),
        };

        double[] Stored(int input) => this[node.Inputs[input]];
    }

    private BlockSource SourceOf(Node node, int depth)
    {
        return node.Operation switch
        {
            Entrywise function when node.Inputs.Length == 1 => new UnarySource(function.Kernel, Streamed(0)),
            Entrywise function => new BinarySource(function.Kernel, Streamed(0), Streamed(1)),
            Choose => new ChoiceSource(Streamed(0), Streamed(1), Streamed(2)),
            Iota => new IotaSource(),
            View view => new ViewSource(Stored(0), view.Layout),
            Gather => new GatherSource(Stored(0), Streamed(1)),
            SearchSorted search => new SearchSource(Stored(0), Streamed(1), search.CountsEqual),
            Interpolate => new InterpolationSource(Stored(0), Stored(1), Streamed(2)),
            Reduce { Kind: Reduction.Sum } sum => new FoldSource<VectorFunctions.Add>(Streamed(0), sum.Axis),
            Reduce { Kind: Reduction.Max } max => new FoldSource<VectorFunctions.Max>(Streamed(0), max.Axis),
            Reduce { Kind: Reduction.Min } min => new FoldSource<VectorFunctions.Min>(Streamed(0), min.Axis),
            MatrixProduct product => new MatrixVectorSource(Stored(0), Stored(1), product),
            SparseProduct product => new SparseProductSource(product.Matrix, Stored(0), product.Columns),
            _ => throw new UnreachableException($"{node.Operation} cannot be computed by blocks."),
        };

        double[] Stored(int input) => this[node.Inputs[input]];

        Operand Streamed(int input) => OperandOf(node.Inputs[input], depth, input);
    }

    private Operand OperandOf(Node node, int depth, int input)
    {
        if (!_schedule.IsFused(node))
        {
            return new Operand(this[node]);
        }

        var offset = ((depth * MostBlocksRead) + input) * BlockSource.BlockLength;
        _scratchLength = Math.Max(_scratchLength, offset + BlockSource.BlockLength);
        return new Operand(null, SourceOf(node, depth + 1), offset);
    }

    private IEnumerable<Step> Pieces(Node node, Place place)
    {
        var output = this[node];
        List<(double[], int)> numbers = [];
        for (var i = 0; i < node.Inputs.Length; i++)
        {
            var (piece, layout) = (node.Inputs[i], place.Layouts[i]);
            if (layout.Length > 1)
            {
                var cost = layout.Length + (_schedule.IsFused(piece) ? _schedule.CostOf(piece) : 0);
                yield return new PieceStep(OperandOf(piece, 0, 0), layout, output, cost);
                continue;
            }

            numbers.Add((this[piece], layout.Offset));
            if (i + 1 == node.Inputs.Length || place.Layouts[i + 1].Length > 1)
            {
                yield return new NumbersStep([.. numbers], output);
                numbers.Clear();
            }
        }
    }
}

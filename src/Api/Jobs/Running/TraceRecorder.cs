using System.Numerics;
using LpService.Api.Jobs.Wire;
using LpService.Api.Storage;
using LpService.Solver;

namespace LpService.Api.Jobs.Running;

/// <summary>Where a solve stands, with the rows of its trace that are not yet stored.</summary>
internal sealed record Checkpoint(JobProgress Progress, IReadOnlyList<TraceRow> Rows, bool Thinned, string? LastFailure = null);

/// <summary>
/// Collects progress and trace rows on the solver's thread, for another thread to store. A thinned trace keeps its first k
/// evaluations, then every second up to 2k, every fourth up to 4k and so on, and in the end the best and the last. So n
/// evaluations leave about k(1 + log₂(n/k)/2) rows, and no stored row is ever withdrawn. A row holds its vectors only if they are short
/// and in no journal.
/// </summary>
/// <param name="jobId">The job.</param>
/// <param name="abandoned">Ends a wait for room.</param>
internal sealed class TraceRecorder(Guid jobId, CancellationToken abandoned) : ISolverObserver
{
    /// <summary>What is pending goes into one transaction, so this bounds how long other writers wait as well as memory.</summary>
    private const int MostPendingBytes = 4 << 20;

    /// <summary>A row costs about as much to write as this many bytes of vectors.</summary>
    private const int RowOverheadBytes = 1024;

    private const int MostWholeRows = 2000;

    private readonly List<TraceRow> _pending = [];
    private readonly Slot _best = new();
    private readonly Slot _last = new();
    private double _fraction;
    private int _kept;
    private int _dimension;

    /// <summary>Set before the solve, if the values of f are journalled. Rows then point to them, and the trace is not thinned.</summary>
    public JournalledCalls? Calls { get; set; }

    /// <summary>Why a call is being repeated, if one is.</summary>
    public string? LastFailure { get; set; }

    /// <summary>Whether the points can be read back from the trace.</summary>
    public bool KeepsPoints => Calls is not null || CopiesVectors;

    private bool CopiesVectors => Calls is null && _dimension <= VectorBytes.LongestShort;

    /// <summary>k, which is smaller where rows are wide.</summary>
    public static int WholeRows(int dimension) =>
        dimension > VectorBytes.LongestShort ? MostWholeRows : Math.Clamp(100_000 / dimension, 50, MostWholeRows);

    public static bool Keeps(int number, int dimension)
    {
        var block = (uint)((number - 1) / WholeRows(dimension));
        return block == 0 || number % (2L << BitOperations.Log2(block)) == 0;
    }

    public void OnEvaluation(in SolverStep evaluation)
    {
        lock (_pending)
        {
            _dimension = evaluation.Point.Length;
            _last.Take(evaluation, CopiesVectors);
            _fraction = evaluation.Fraction;
            if (evaluation.Residual < _best.Residual)
            {
                _best.Take(evaluation, CopiesVectors);
            }

            if (IsKept(_last))
            {
                Keep(_last);
                WaitForRoom();
            }
        }
    }

    /// <summary>Call once the solve has ended.</summary>
    public void Complete()
    {
        lock (_pending)
        {
            foreach (var slot in new[] { _best, _last }.DistinctBy(slot => slot.Number).Where(slot => slot.Number > 0 && !IsKept(slot)))
            {
                Keep(slot);
            }
        }
    }

    public Checkpoint Peek()
    {
        lock (_pending)
        {
            var progress = new JobProgress(_last.Number, WireJson.FiniteOrNull(_best.Residual), _fraction);
            return new(progress, [.. _pending], _kept < _last.Number, LastFailure);
        }
    }

    /// <summary>Drops the rows of a checkpoint that has been stored.</summary>
    public void Forget(Checkpoint stored)
    {
        lock (_pending)
        {
            _pending.RemoveRange(0, stored.Rows.Count);
            Monitor.Pulse(_pending);
        }
    }

    private bool IsKept(Slot slot) => Calls is not null || Keeps(slot.Number, _dimension);

    private void Keep(Slot slot)
    {
        _kept++;
        _pending.Add(new TraceRow
        {
            JobId = jobId,
            Number = slot.Number,
            Source = slot.Source.ToString(),
            Residual = WireJson.FiniteOrNull(slot.Residual),
            Point = VectorBytes.From(slot.Point),
            Image = VectorBytes.From(slot.Image),
            JournalId = Calls?.Latest?.JobId,
            PointHash = Calls?.Latest?.Key,
        });
    }

    private void WaitForRoom()
    {
        var rowBytes = (2L * sizeof(double) * _last.Point.Length) + RowOverheadBytes;
        while (_pending.Count * rowBytes > MostPendingBytes && !abandoned.IsCancellationRequested)
        {
            Monitor.Wait(_pending, TimeSpan.FromMilliseconds(100));
        }
    }

    /// <summary>A reused copy of one evaluation, so that those which are not kept allocate nothing.</summary>
    private sealed class Slot
    {
        public int Number { get; private set; }

        public PointSource Source { get; private set; }

        public double Residual { get; private set; } = double.PositiveInfinity;

        public double[] Point { get; private set; } = [];

        public double[] Image { get; private set; } = [];

        public void Take(in SolverStep evaluation, bool withVectors)
        {
            Number = evaluation.Number;
            Source = evaluation.Source;
            Residual = evaluation.Residual;
            if (!withVectors)
            {
                return;
            }

            if (Point.Length == 0)
            {
                Point = new double[evaluation.Point.Length];
                Image = new double[evaluation.Image.Length];
            }

            evaluation.Point.CopyTo(Point);
            evaluation.Image.CopyTo(Image);
        }
    }
}

using LpService.Api.Storage;
using LpService.Solver;

namespace LpService.Api.Jobs.Running;

/// <summary>
/// Commits every answer of a remote map or oracle before the solver sees it. The solver is deterministic, so a job that runs
/// again asks for the same points, and is answered from the journal up to where it stopped.
/// </summary>
/// <param name="journal">The job's journal.</param>
/// <param name="mayHoldAnswers">False for a new journal, which is then only written.</param>
/// <param name="patience">Waits out an outage of the database.</param>
internal sealed class JournalledCalls(Journal journal, bool mayHoldAnswers, Patience patience)
{
    private readonly JournalKeys _keys = new();

    /// <summary>How many values of f came from the journal.</summary>
    public int ReusedEvaluations { get; private set; }

    /// <summary>How many of those were given to an earlier job.</summary>
    public int InheritedEvaluations { get; private set; }

    /// <summary>Where the latest value of f is stored.</summary>
    public JournalAddress? Latest { get; private set; }

    public IMap Wrap(IMap map) => new JournalledMap(map, this);

    public ISeparationOracle Wrap(ISeparationOracle oracle) => new JournalledOracle(oracle, this);

    /// <summary>The key of the solver's next question about f. Call it once for each.</summary>
    public byte[] NextKey(ReadOnlySpan<double> x) => _keys.Next(x);

    /// <summary>The stored value of f, if there is one, which the solver must then be told.</summary>
    public double[]? Recall(byte[] key)
    {
        if (Find(key) is not var (holder, image))
        {
            return null;
        }

        ReusedEvaluations++;
        InheritedEvaluations += holder == journal.JobId ? 0 : 1;
        Latest = new(holder, key);
        return image;
    }

    private (Guid Holder, double[] Image)? Find(byte[] key) => mayHoldAnswers ? patience.Run(() => journal.Find(key)) : null;

    private JournalAddress Add(byte[] key, double[] question, double[] answer) => patience.Run(() =>
    {
        journal.Add(key, question, answer);
        return new JournalAddress(journal.JobId, key);
    });

    private sealed class JournalledMap(IMap map, JournalledCalls calls) : IMap
    {
        public void Evaluate(ReadOnlySpan<double> x, Span<double> image, CancellationToken cancellationToken)
        {
            var key = calls.NextKey(x);
            if (calls.Recall(key) is { } known)
            {
                known.CopyTo(image);
                return;
            }

            map.Evaluate(x, image, cancellationToken);
            calls.Latest = calls.Add(key, x.ToArray(), image.ToArray());
        }

        public string? ExplainNonFinite(ReadOnlySpan<double> x) => map.ExplainNonFinite(x);
    }

    /// <summary>Its questions are one number longer than the map's, which keeps the two apart. An empty answer means inside.</summary>
    private sealed class JournalledOracle(ISeparationOracle oracle, JournalledCalls calls) : ISeparationOracle
    {
        public bool Contains(ReadOnlySpan<double> x, Span<double> normal, CancellationToken cancellationToken)
        {
            double[] question = [.. x, 0];
            var key = JournalKeys.First(question);
            var answer = calls.Find(key)?.Image;
            if (answer is null)
            {
                answer = oracle.Contains(x, normal, cancellationToken) ? [] : [.. normal];
                calls.Add(key, question, answer);
            }

            answer.CopyTo(normal);
            return answer.Length == 0;
        }
    }
}

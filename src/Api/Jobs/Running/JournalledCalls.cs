using LpService.Api.RemoteMaps;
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
    public int ReusedEvaluations { get; private set; }

    public IMap Wrap(IMap map) => new JournalledMap(map, this);

    public ISeparationOracle Wrap(ISeparationOracle oracle) => new JournalledOracle(oracle, this);

    private double[]? Find(double[] question) => mayHoldAnswers ? patience.Run(() => journal.Find(question)) : null;

    private double[] Add(double[] question, double[] answer) => patience.Run(() =>
    {
        journal.Add(question, answer);
        return answer;
    });

    private sealed class JournalledMap(IMap map, JournalledCalls calls) : IMap
    {
        public void Evaluate(ReadOnlySpan<double> x, Span<double> image, CancellationToken cancellationToken)
        {
            var question = x.ToArray();
            if (calls.Find(question) is { } known)
            {
                known.CopyTo(image);
                calls.ReusedEvaluations++;
                return;
            }

            map.Evaluate(x, image, cancellationToken);
            calls.Add(question, image.ToArray());
        }

        public string? ExplainNonFinite(ReadOnlySpan<double> x) => map.ExplainNonFinite(x);
    }

    /// <summary>Its questions are one number longer than the map's, which keeps the two apart. An empty answer means inside.</summary>
    private sealed class JournalledOracle(ISeparationOracle oracle, JournalledCalls calls) : ISeparationOracle
    {
        public bool Contains(ReadOnlySpan<double> x, Span<double> normal, CancellationToken cancellationToken)
        {
            double[] question = [.. x, 0];
            var answer = calls.Find(question) ?? calls.Add(question, oracle.Contains(x, normal, cancellationToken) ? [] : [.. normal]);
            answer.CopyTo(normal);
            return answer.Length == 0;
        }
    }
}

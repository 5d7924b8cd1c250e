using LpService.Api.Storage;
using LpService.Solver;

namespace LpService.Api.Jobs;

/// <summary>
/// A remote map whose every answer is committed before the solver sees it. The solver is deterministic, so a job that runs again
/// asks for the same points, and is answered from the journal up to where it stopped.
/// </summary>
/// <param name="map">The remote map.</param>
/// <param name="journal">The job's journal.</param>
/// <param name="replay">Whether the journal may hold answers already.</param>
/// <param name="patience">Waits out an outage of the database.</param>
internal sealed class JournalledMap(IMap map, Journal journal, bool replay, Patience patience) : IMap
{
    public int Reused { get; private set; }

    public void Evaluate(ReadOnlySpan<double> x, Span<double> image, CancellationToken cancellationToken)
    {
        var point = x.ToArray();
        if (replay && patience.Run(() => journal.Find(point)) is { } known)
        {
            known.CopyTo(image);
            Reused++;
            return;
        }

        map.Evaluate(x, image, cancellationToken);
        var answer = image.ToArray();
        patience.Run(() =>
        {
            journal.Add(point, answer);
            return answer;
        });
    }

    public string? ExplainNonFinite(ReadOnlySpan<double> x) => map.ExplainNonFinite(x);
}

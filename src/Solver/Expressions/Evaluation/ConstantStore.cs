using System.Collections.Concurrent;
using LpService.Solver.Expressions.Graph;

namespace LpService.Solver.Expressions.Evaluation;

/// <summary>
/// The values of constant nodes, each computed when first needed and then kept. What was computed on the way to them is not kept.
/// Threads and interpreters may share it, and none writes to its arrays.
/// </summary>
internal sealed class ConstantStore
{
    private readonly Lock _gate = new();
    private readonly ConcurrentDictionary<Node, double[]> _values = new(concurrencyLevel: 1, capacity: 7);

    public double[] this[Node node] => node.Operation is Literal literal ? literal.Values : _values[node];

    public bool Has(Node node) => node.Operation is Literal || _values.ContainsKey(node);

    /// <summary>What computing the constants among these nodes would take.</summary>
    public Schedule Plan(IEnumerable<Node> nodes) => BlockFusion.Plan(Missing(nodes), Has);

    /// <summary>Computes the constants among these nodes.</summary>
    public void Compute(IEnumerable<Node> nodes, CancellationToken cancellationToken)
    {
        lock (_gate)
        {
            if (Missing(nodes) is [_, ..] missing)
            {
                var tape = new Tape(BlockFusion.Plan(missing, Has), node => this[node]);
                tape.Run(cancellationToken);
                missing.ForEach(node => _values[node] = tape[node]);
            }
        }
    }

    private List<Node> Missing(IEnumerable<Node> nodes) => [.. nodes.Where(node => node.Stage == Stage.Constant && !Has(node))];
}

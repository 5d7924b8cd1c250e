using System.Runtime.CompilerServices;
using LpService.Solver.Numerics.Dense;
using LpService.Solver.Numerics.Intervals;

namespace LpService.Solver.Expressions.Graph;

/// <summary>
/// Builds the change in y = f(a, b) from the changes in its inputs. A null change is 0, and at least one is not null.
/// </summary>
internal delegate Node ChainRule(Node y, Node? da, Node? db);

/// <summary>Whether a function's floating-point value is its true one.</summary>
internal enum Exactness
{
    Rounded,

    /// <summary>When its arguments and its value are all whole numbers of moderate size.</summary>
    OnWholeNumbers,

    Always,
}

/// <summary>
/// (a) or (a, b): a row of <see cref="Functions"/>. Each input is as long as the result, or is one number for all entries.
/// A function with no chain rule is constant between jumps. One with no interval rule allows no proof.
/// </summary>
internal sealed record Entrywise(string Name, EntrywiseKernel Kernel, ChainRule? Derivative, IntervalRule? Intervals) : Operation
{
    public Exactness Exactness { get; init; }

    /// <summary>The predicted cost of one entry, in multiply-adds of a dense product.</summary>
    public double EntryCost { get; init; } = 1;

    /// <summary>How many values one entry counts for in the limits.</summary>
    public double EntryTerms { get; init; } = 1;

    public override double CostPerTerm => EntryCost;

    public override double Terms(Node node) => EntryTerms * node.Length;

    public Node Of(params ReadOnlySpan<Node> inputs) => new(this, Node.CommonLength(inputs), [.. inputs]);

    public bool Equals(Entrywise? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => RuntimeHelpers.GetHashCode(this);

    public override string ToString() => Name;
}

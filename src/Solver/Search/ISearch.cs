using LpService.Solver.Problems.Maps;

namespace LpService.Solver.Search;

/// <summary>A way to choose points. The driver asks for one, evaluates f there, and hands back the evaluation.</summary>
internal interface ISearch
{
    /// <summary>Writes the next point, which lies in the domain, and says what chose it. Null if there is nowhere left to look.</summary>
    PointSource? Propose(Span<double> point);

    /// <summary>Takes the evaluation at the point last proposed. It may be a repeat, and need not be finite.</summary>
    void Observe(Evaluation evaluation);
}

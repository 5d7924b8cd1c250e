using LpService.Solver;

namespace LpService.Api.Jobs.Wire;

/// <summary>One page of a job's evaluations.</summary>
/// <param name="Rows">The evaluations, in the order they were made.</param>
/// <param name="NextCursor">Pass it as cursor for the next page; null if there are no more rows yet.</param>
/// <param name="Thinned">Whether some evaluations have no row. Only long jobs with an expression map are thinned.</param>
internal sealed record TracePage(IReadOnlyList<TraceEntry> Rows, string? NextCursor, bool Thinned);

/// <summary>One evaluation of f.</summary>
/// <param name="Evaluation">Its number, from 1.</param>
/// <param name="Source">What chose the point.</param>
/// <param name="Residual">‖x − f(x)‖; null where f is not finite.</param>
/// <param name="Point">x. Null above 5,000 variables.</param>
/// <param name="Image">f(x), with null for NaN and infinity. Null above 5,000 variables.</param>
internal sealed record TraceEntry(
    int Evaluation, PointSource Source, double? Residual, IReadOnlyList<double>? Point, IReadOnlyList<double?>? Image);

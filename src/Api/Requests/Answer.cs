namespace LpService.Api.Requests;

/// <summary>A client's answer to a job's question.</summary>
/// <param name="Evaluation">The number of the question.</param>
/// <param name="Fx">f at the question's x. Where f is undefined, give NaN, Infinity or null, and the solver backs away.</param>
internal sealed record Answer(int Evaluation, IReadOnlyList<double> Fx);

using LpService.Solver;
using Microsoft.AspNetCore.Http.HttpResults;

namespace LpService.Api.Admission.Binding;

/// <summary>Where an expression goes wrong.</summary>
/// <param name="Line">The line of the expression, from 1.</param>
/// <param name="Column">The column in that line, from 1.</param>
/// <param name="Reason">What is wrong.</param>
/// <param name="Hint">How to mend it, if that is known.</param>
internal sealed record ExpressionError(int Line, int Column, string Reason, string? Hint);

/// <summary>Everything found wrong with one request, by field path, so that it can all be told at once.</summary>
internal sealed class FaultList
{
    /// <summary>The path of the body as a whole.</summary>
    public const string Body = "$";

    public const string ExpressionErrorsMember = "expressionErrors";

    public const string TooLargeTitle = "The request is too large.";

    public const int MostPerSection = 30;

    private readonly List<Fault> _faults = [];
    private readonly Dictionary<string, ExpressionError> _expressionErrors = [];

    public IReadOnlyList<Fault> Faults => _faults;

    /// <summary>How many faults were added, those too many to be listed included.</summary>
    public int Count { get; private set; }

    public void Add(string path, string message)
    {
        // A flood of faults in one field must neither fill the answer nor crowd out the other fields.
        Count++;
        var section = path.Split('.', '[')[0];
        if (_faults.Count < 4 * MostPerSection && _faults.Count(fault => IsWithin(fault.Field, section)) < MostPerSection)
        {
            _faults.Add(new(path, message));
        }
    }

    public void Add(Fault fault, ExpressionException? cause)
    {
        Add(fault.Field, fault.Message);
        if (cause is not null)
        {
            _expressionErrors[fault.Field] = new(cause.Line, cause.Column, cause.Reason, cause.Hint);
        }
    }

    public void AddRange(IEnumerable<Fault> faults)
    {
        foreach (var fault in faults)
        {
            Add(fault.Field, fault.Message);
        }
    }

    /// <summary>Whether the field, or anything inside it, is at fault.</summary>
    public bool Touches(string path) => _faults.Exists(fault => IsWithin(fault.Field, path));

    public static bool IsWithin(string path, string parent) =>
        path.StartsWith(parent, StringComparison.Ordinal) && (path.Length == parent.Length || path[parent.Length] is '.' or '[');

    public ProblemHttpResult ToProblem(bool isTooLarge = false)
    {
        var errors = _faults.GroupBy(fault => fault.Field, fault => fault.Message)
            .ToDictionary(field => field.Key, field => field.Distinct().ToArray());
        var first = _faults[0];
        var problem = new HttpValidationProblemDetails(errors)
        {
            Status = isTooLarge ? StatusCodes.Status413PayloadTooLarge : StatusCodes.Status400BadRequest,
            Title = isTooLarge ? TooLargeTitle : "The request is not valid.",
            Detail = (first.Field == Body ? "" : $"{first.Field}: ") + first.Message
                + (Count > 1 ? $" ({Count - 1} more: see errors.)" : ""),
        };
        if (_expressionErrors.Count > 0)
        {
            problem.Extensions[ExpressionErrorsMember] = _expressionErrors;
        }

        return TypedResults.Problem(problem);
    }
}

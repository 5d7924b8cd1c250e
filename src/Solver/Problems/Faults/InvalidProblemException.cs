namespace LpService.Solver;

/// <summary>One thing wrong with a problem or its options.</summary>
/// <param name="Field">The path of the field in a job request, such as <c>domain.lower</c> or <c>norm.p</c>.</param>
/// <param name="Message">What is wrong, and how to mend it.</param>
public sealed record Fault(string Field, string Message);

/// <summary>A problem or its options cannot be solved as stated.</summary>
public sealed class InvalidProblemException : ArgumentException
{
    internal InvalidProblemException(IReadOnlyList<Fault> faults)
        : base(string.Join(" ", faults.Select(fault => $"{fault.Field}: {fault.Message}"))) => Faults = faults;

    internal InvalidProblemException(string field, string message)
        : this([new Fault(field, message)])
    {
    }

    /// <summary>Everything found wrong.</summary>
    public IReadOnlyList<Fault> Faults { get; }
}

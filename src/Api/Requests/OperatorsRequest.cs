using System.Text.Json.Serialization;
using LpService.Api.Requests.Arrays;

namespace LpService.Api.Requests;

/// <summary>A family of operators G(x) = A·m(x). The answer has E⟨G(x), x − f(x)⟩ ≤ tolerance for each of them.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "type")]
[JsonDerivedType(typeof(ConstantOperators), "constant")]
[JsonDerivedType(typeof(PolynomialOperators), "polynomial")]
[JsonDerivedType(typeof(FeatureOperators), "features")]
[JsonDerivedType(typeof(SeparableOperators), "separable")]
internal abstract record OperatorsRequest
{
    /// <summary>The largest Frobenius norm of A. Default 1.</summary>
    public double? Bound { get; init; }

    /// <summary>γ, promising Q(f(x)) ≤ (1 − γ)·Q(x) for some convex Q ≥ 0 whose gradient is in the family.</summary>
    public double? Decrease { get; init; }
}

/// <summary>Constant operators, so that the mean of x is the mean of f(x).</summary>
internal sealed record ConstantOperators : OperatorsRequest;

/// <summary>The monotone operators whose m(x) is every monomial up to a degree.</summary>
internal sealed record PolynomialOperators : OperatorsRequest
{
    /// <summary>The highest total degree.</summary>
    public required int Degree { get; init; }
}

internal abstract record WrittenOperators : OperatorsRequest
{
    /// <summary>An expression for the vector m(x), used as written. The guarantee assumes that it spans 1 and x.</summary>
    public required string Features { get; init; }

    /// <summary>The numbers, arrays and sparse matrices that the features name. Letter case matters.</summary>
    public IReadOnlyDictionary<string, RequestArray>? Parameters { get; init; }
}

/// <summary>The monotone operators over features of the vector x that you write.</summary>
internal sealed record FeatureOperators : WrittenOperators;

/// <summary>On a box, the operators that act on each coordinate alone, monotone or not. In the features, x is one number.</summary>
internal sealed record SeparableOperators : WrittenOperators;

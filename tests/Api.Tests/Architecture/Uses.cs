using System.Reflection;
using ArchUnitNET.Loader;
using Mono.Cecil;

namespace LpService.Api.Tests.Architecture;

/// <summary>An outermost type and its folder.</summary>
internal sealed record PlacedType(string Name, string Folder)
{
    public string[] Path => Folder.Split('.', StringSplitOptions.RemoveEmptyEntries);
}

/// <summary>One type names another, in a signature or in code.</summary>
internal sealed record Use(PlacedType User, PlacedType Used)
{
    public override string ToString() => $"{User.Name} in '{User.Folder}' uses {Used.Name} in '{Used.Folder}'";
}

/// <summary>Finds the uses that cross from one folder of a project to another. Constants leave no trace in an assembly.</summary>
internal static class Uses
{
    public static List<Use> Find(Assembly assembly, IReadOnlyList<SourceFile> files)
    {
        var folders = files.SelectMany(file => file.Types, (file, type) => (Name: $"{file.Namespace}.{type}", file.Folder))
            .ToLookup(type => type.Name, type => type.Folder);
        var declared = new ArchLoader().LoadAssembly(assembly).Build().Types
            .SelectMany(type => type.Dependencies, (type, dependency) => (type, dependency))
            .SelectMany(
                link => link.dependency.TargetGenericArguments.Select(argument => argument.Type).Append(link.dependency.Target)
                    .Where(target => !target.IsGenericParameter),
                (link, target) => (User: link.type.FullName, Used: target.FullName));
        return
        [
            .. from link in declared.Concat(FindInRewrittenCode(assembly)).Distinct()
               from user in Place(link.User)
               from used in Place(link.Used)
               where user.Folder != used.Folder
               select new Use(user, used),
        ];

        IEnumerable<PlacedType> Place(string fullName)
        {
            var name = fullName.Split('+', '/', '`', '<', '[', '&')[0];
            return folders[name].Select(folder => new PlacedType(name.Split('.')[^1], folder));
        }
    }

    /// <summary>ArchUnitNET does not follow all code that the compiler moves to types of its own, such as async iterators.</summary>
    private static List<(string User, string Used)> FindInRewrittenCode(Assembly assembly)
    {
        using var module = ModuleDefinition.ReadModule(assembly.Location);
        return
        [
            .. from type in module.GetTypes()
               where type.IsNested && type.Name.StartsWith('<')
               from method in type.Methods
               where method.HasBody
               from instruction in method.Body.Instructions
               from used in TypesIn(instruction.Operand)
               select (type.FullName, used.FullName),
        ];
    }

    private static IEnumerable<TypeReference> TypesIn(object? operand) => operand switch
    {
        GenericInstanceType generic => generic.GenericArguments.SelectMany(TypesIn).Append(generic.ElementType),
        TypeSpecification wrapped => TypesIn(wrapped.ElementType),
        TypeReference type => [type],
        GenericInstanceMethod method => method.GenericArguments.Append(method.DeclaringType).SelectMany(TypesIn),
        MemberReference member => TypesIn(member.DeclaringType),
        _ => [],
    };
}

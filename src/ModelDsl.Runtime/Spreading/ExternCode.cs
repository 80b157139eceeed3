using System.Reflection;
using System.Runtime.CompilerServices;
using ModelDsl.CompilerServices;

namespace ModelDsl.Spreading;

/// <summary>Looks into the C# of the extern functions, which the model's compiler cannot see.</summary>
internal static class ExternCode
{
    private const BindingFlags Declared = BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic
        | BindingFlags.Instance | BindingFlags.Static;

    /// <summary>
    /// Whether it can come to <see cref="Simulation.All{T}"/>, which one worker alone could not answer. A way there by
    /// reflection, or by a delegate or a framework's interface that other code has supplied, is not found. It stops the run.
    /// </summary>
    public static bool ListsAgents(Engine engine)
    {
        var model = engine.Host.GetType();
        var declared = TypesOf(model.Assembly).SelectMany(type => type.GetMethods(Declared)).ToList();
        List<MethodBase> reached =
        [
            .. declared.Where(method => method.DeclaringType!.Namespace == model.Namespace
                && method.IsDefined(typeof(ExternAttribute))),
        ];

        // Only the model's own assembly can name its types. An explicit implementation has its interface before its name.
        var overrides = declared.Where(method => method.IsVirtual).ToLookup(method => method.Name.Split('.')[^1]);
        var seen = reached.Select(method => (method.Module, method.MetadataToken)).ToHashSet();
        for (var i = 0; i < reached.Count; i++)
        {
            foreach (var next in Callees(reached[i]).Concat(Implied(reached[i], overrides)))
            {
                if (next.DeclaringType == typeof(Simulation) && next.Name == nameof(Simulation.All))
                {
                    return true;
                }

                if (IsUsers(next) && seen.Add((next.Module, next.MetadataToken)))
                {
                    reached.Add(next);
                }
            }
        }

        return false;
    }

    /// <summary>What a method can lead to without calling it by name.</summary>
    private static IEnumerable<MethodBase> Implied(MethodBase method, ILookup<string, MethodInfo> overrides) =>
    [
        // Any method of a new object may be called through one of the framework's interfaces.
        .. method is ConstructorInfo { IsStatic: false } ? method.DeclaringType!.GetMethods(Declared) : [],
        .. method.GetCustomAttribute<StateMachineAttribute>()?.StateMachineType.GetMethods(Declared) ?? [],
        .. method.IsVirtual ? overrides[method.Name].Where(other => Inherits(other.DeclaringType, method.DeclaringType!)) : [],
    ];

    // A generic type has one token, whatever its arguments.
    private static bool Inherits(Type? type, Type other) => type is not null
        && ((type.Module, type.MetadataToken) == (other.Module, other.MetadataToken)
            || type.GetInterfaces().Append(type.BaseType).Any(parent => Inherits(parent, other)));

    private static bool IsUsers(MethodBase method) => method.Module != typeof(Simulation).Module
        && method.DeclaringType?.Namespace?.Split('.')[0] is not ("System" or "Microsoft");

    // A host's other classes may need libraries that a worker lacks.
    private static IEnumerable<Type> TypesOf(Assembly assembly)
    {
        try
        {
            return assembly.GetTypes();
        }
        catch (ReflectionTypeLoadException partly)
        {
            return partly.Types.OfType<Type>();
        }
    }

    // Takes any byte that could be call, callvirt, newobj, ldftn or ldvirtftn for one, which can only find too much.
    private static IEnumerable<MethodBase> Callees(MethodBase method)
    {
        var code = method.GetMethodBody()?.GetILAsByteArray() ?? [];
        return Enumerable.Range(0, Math.Max(0, code.Length - 4))
            .Where(at => code[at] is 0x28 or 0x6F or 0x73 or 0x06 or 0x07 && code[at + 4] is 0x06 or 0x0A or 0x2B)
            .Select(at => Resolve(method, BitConverter.ToInt32(code, at + 1)))
            .OfType<MethodBase>();
    }

    private static MethodBase? Resolve(MethodBase caller, int token)
    {
        try
        {
            return caller.Module.ResolveMethod(
                token, caller.DeclaringType?.GetGenericArguments(), caller.IsGenericMethod ? caller.GetGenericArguments() : null);
        }
        catch (Exception fault) when (fault is ArgumentException or BadImageFormatException or IOException or TypeLoadException)
        {
            return null;
        }
    }
}

using ModelDsl.Language.Tests.Support;

namespace ModelDsl.Language.Tests.Core;

/// <summary>The sample models, compiled once for all tests.</summary>
internal static class Samples
{
    private static readonly Dictionary<string, TestModel> Models = new()
    {
        ["flocking"] = new(TextOf("flocking")),
        ["flocking in turn"] = new(TextOf("flocking").Replace("on tick", "on tick in turn", StringComparison.Ordinal)),
        ["herds"] = new(TextOf("herds")),
        ["queues"] = new(TextOf("queues")),
        ["schelling"] = new(TextOf("schelling")),
        ["service-desk"] = new(TextOf("service-desk")),
        ["wolf-sheep"] = new(TextOf("wolf-sheep")),
    };

    public static TestModel Named(string name) => Models[name];

    public static string PathOf(string name) => Checkout.PathTo($"samples/{name}/{name}.mars");

    public static string TextOf(string name) => File.ReadAllText(PathOf(name));
}

using System.Globalization;
using System.Text;
using ModelDsl.Cli;
using ModelDsl.Cli.Loading;
using ModelDsl.Cli.Terminals;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.DefaultThreadCurrentUICulture = CultureInfo.InvariantCulture;
if (args is [CompilerProcess.Command, var path, var profiles])
{
    return CompilerProcess.Serve(path, profiles == bool.TrueString);
}

if (args is ["check", ..])
{
    CompilerWarmUp.Start();
}

Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
return (int)CommandLine.Run(args, new Surroundings(Terminal.OfProcess())
{
    Cache = ModelCache.OfUser(),
    HandlesSignals = true,
});

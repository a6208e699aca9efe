using System.CommandLine;
using EpiNet.Worker.Commands;

var root = new RootCommand("Turns daily test and case counts into the cheapest restrictions that hold an epidemic down.")
{
    DemoCommand.Create(),
    CheckCommand.Create(),
    RunCommand.Create(),
    ServeCommand.Create(),
};
return await ExitStatus.OfAsync(root.Parse(args));

using Dwell.Runtime.Io;
using Dwell.Runtime.Laws;
using Dwell.Runtime.Loops;
using Dwell.Runtime.Modbus;
using Dwell.Runtime.Profiles;
using Dwell.Runtime.Storage;
using Dwell.Runtime.Supervision;
using Dwell.Runtime.Tuning;

namespace Dwell.Runtime.Parameters;

/// <summary>What a parameter belongs to.</summary>
public enum Scope
{
    Board,
    Loop,
    Input,
    Program,
}

/// <summary>
/// The one table of parameters, as ranges of ids that each group declares. An id is a parameter's place in its
/// block's values, its key in storage and half its Modbus offset, so ids are never changed or used again.
/// </summary>
public static class ParameterTable
{
    /// <summary>A loop's output hardware has the ids from here to below <see cref="FirstLawId"/>.</summary>
    public const int FirstOutputId = 65;

    /// <summary>The first and last ids of a loop whose change rebuilds its law.</summary>
    public const int FirstLawId = 90;
    public const int LastLawId = 264;

    /// <summary>One more than the largest id that a scope may use. The Modbus map has room for 500.</summary>
    public static int Size(Scope scope) => scope switch
    {
        Scope.Board => 60,
        Scope.Loop => 300,
        Scope.Input => 40,
        _ => 80,
    };

    /// <returns>Null for an id that is not in use.</returns>
    public static Parameter? Describe(Scope scope, int id) => scope switch
    {
        Scope.Board => DescribeBoard(id),
        Scope.Loop => DescribeLoop(id),
        Scope.Input => InputParameters.Describe(id),
        _ => ProgramParameters.Describe(id),
    };

    private static Parameter? DescribeBoard(int id) => id switch
    {
        < 15 => BoardParameters.Describe(id),
        < 35 => WiringParameters.Describe(id),
        < 45 => ModbusParameters.Describe(id),
        _ => StoreParameters.Describe(id),
    };

    private static Parameter? DescribeLoop(int id) => id switch
    {
        < 30 => LoopParameters.Describe(id),
        < 65 => SupervisorParameters.Describe(id),
        < 90 => OutputParameters.Describe(id),
        < 100 => ModelParameters.Describe(id),
        < 115 => PidParameters.Describe(id),
        < 140 => ImcParameters.Describe(id),
        < 155 => SmithParameters.Describe(id),
        < 195 => ApcParameters.Describe(id),
        < 220 => TankParameters.Describe(id) ?? GmvParameters.Describe(id),
        < 240 => TitrationParameters.Describe(id),
        < 265 => MpcParameters.Describe(id),
        < 285 => AutotuneParameters.Describe(id),
        < StoreParameters.PowerUp => ProfileParameters.Describe(id),
        StoreParameters.PowerUp => StoreParameters.Describe(id),
        _ => null,
    };
}

using Dwell.Controllers.Numerics;

namespace Dwell.Plants;

/// <summary>Seeded random numbers that are the same on every runtime: Marsaglia's 32-bit xorshift.</summary>
public sealed class NoiseSource
{
    private uint _state;

    public NoiseSource(int seed)
    {
        // Neighbouring seeds must not give related sequences, and the state must not be 0.
        uint mixed = (uint)seed * 2654435761u + 0x6A09E667u;
        mixed = (mixed ^ (mixed >> 15)) * 2246822519u;
        _state = (mixed ^ (mixed >> 13)) | 1;
    }

    /// <summary>Uniform between 0 and 1, both excluded.</summary>
    public double Uniform()
    {
        _state ^= _state << 13;
        _state ^= _state >> 17;
        _state ^= _state << 5;
        return ((int)(_state >> 1) + 0.5) / 2147483648.0;
    }

    /// <summary>Normal with mean 0 and variance 1, by the polar method.</summary>
    public double Gaussian()
    {
        while (true)
        {
            double x = 2 * Uniform() - 1;
            double y = 2 * Uniform() - 1;
            double square = x * x + y * y;
            if (square < 1)
            {
                return x * Elementary.Sqrt(-2 * Elementary.Log(square) / square);
            }
        }
    }
}

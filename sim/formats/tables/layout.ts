export const TABLE_FORMATS = ['1-bit', '3-bit', 'rgb565', 'rgb888', 'framed'] as const;
export const BIT_ORDERS = ['msb', 'lsb'] as const;
export const BYTE_ORDERS = ['big', 'little'] as const;

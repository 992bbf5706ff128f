import type { Query, RowOf } from 'quern';

// The type given to expectType would otherwise guide inference, and hide a fault that users would meet.

/** The type of an expression, as inferred with no context. */
export declare function inferred<Value>(value: Value): [Value][Value extends unknown ? 0 : never];

/** The row of a query, as inferred with no context. */
export declare function row<Q>(query: Q): RowOf<Q>;

export interface User {
  id: number;
  name: string;
  age: number;
  email?: string | null;
  born: Date;
  role: 'admin' | 'editor' | 'guest';
  tags: string[];
  address?: { city: string; geo: { lat: number } };
}

export interface Sale {
  id: number;
  userId: number;
  region: string;
  amount: number;
  discount?: number;
}

export interface Payment {
  kind: 'payment';
  amount: number;
}

export interface Refund {
  kind: 'refund';
  amount: number;
  reason: string;
}

export interface Login {
  kind: 'login';
  ip: string;
}

export type Event = Payment | Refund | Login;

export declare const users: Query<User>;
export declare const sales: Query<Sale>;
export declare const events: Query<Event>;
export declare const numbers: Query<number>;
export declare const cells: Query<Record<string, string>>;

/** The 22 questions in DuckDB's SQL, by number. Counts are cast so that the driver gives numbers, not bigints. */
export const SQL: Readonly<Record<number, string>> = {
  1: `
    SELECT returnFlag, status, sum(quantity)::DOUBLE AS items, sum(price) AS listed,
      sum(price * (1 - discount)) AS discounted, sum(price * (1 - discount) * (1 + tax)) AS charged,
      avg(quantity) AS meanItems, avg(price) AS meanPrice, avg(discount) AS meanDiscount, count(*)::INTEGER AS lines
    FROM lines
    WHERE shipDate <= DATE '1998-09-02'
    GROUP BY returnFlag, status
    ORDER BY returnFlag, status`,

  2: `
    SELECT s.balance, s.name AS supplier, n.name AS nation, p.partKey, p.maker, s.address, s.phone, s.comment
    FROM supplies o
    JOIN parts p ON p.partKey = o.partKey
    JOIN suppliers s ON s.supplierKey = o.supplierKey
    JOIN nations n ON n.nationKey = s.nationKey
    JOIN regions r ON r.regionKey = n.regionKey
    WHERE p.size = 15 AND p.type LIKE '%BRASS' AND r.name = 'EUROPE'
    QUALIFY o.cost = min(o.cost) OVER (PARTITION BY o.partKey)
    ORDER BY s.balance DESC, n.name, s.name, p.partKey
    LIMIT 100`,

  3: `
    SELECT o.orderKey, o.orderDate, o.shipPriority, sum(l.price * (1 - l.discount)) AS revenue
    FROM lines l
    JOIN orders o ON o.orderKey = l.orderKey
    JOIN customers c ON c.customerKey = o.customerKey
    WHERE c.segment = 'BUILDING' AND o.orderDate < DATE '1995-03-15' AND l.shipDate > DATE '1995-03-15'
    GROUP BY o.orderKey, o.orderDate, o.shipPriority
    ORDER BY revenue DESC, o.orderDate, o.orderKey
    LIMIT 10`,

  4: `
    SELECT o.priority, count(*)::INTEGER AS orders
    FROM orders o
    WHERE o.orderDate >= DATE '1993-07-01' AND o.orderDate < DATE '1993-10-01'
      AND EXISTS (SELECT 1 FROM lines l WHERE l.orderKey = o.orderKey AND l.commitDate < l.receiptDate)
    GROUP BY o.priority
    ORDER BY o.priority`,

  5: `
    SELECT n.name AS nation, sum(l.price * (1 - l.discount)) AS revenue
    FROM lines l
    JOIN orders o ON o.orderKey = l.orderKey
    JOIN customers c ON c.customerKey = o.customerKey
    JOIN suppliers s ON s.supplierKey = l.supplierKey AND s.nationKey = c.nationKey
    JOIN nations n ON n.nationKey = c.nationKey
    JOIN regions r ON r.regionKey = n.regionKey
    WHERE r.name = 'ASIA' AND o.orderDate >= DATE '1994-01-01' AND o.orderDate < DATE '1995-01-01'
    GROUP BY n.name
    ORDER BY revenue DESC, n.name`,

  6: `
    SELECT sum(price * discount) AS revenue
    FROM lines
    WHERE shipDate >= DATE '1994-01-01' AND shipDate < DATE '1995-01-01'
      AND discount BETWEEN 0.05 AND 0.07 AND quantity < 24`,

  7: `
    SELECT sn.name AS seller, cn.name AS buyer, year(l.shipDate)::INTEGER AS year,
      sum(l.price * (1 - l.discount)) AS revenue
    FROM lines l
    JOIN suppliers s ON s.supplierKey = l.supplierKey
    JOIN nations sn ON sn.nationKey = s.nationKey
    JOIN orders o ON o.orderKey = l.orderKey
    JOIN customers c ON c.customerKey = o.customerKey
    JOIN nations cn ON cn.nationKey = c.nationKey
    WHERE sn.name IN ('FRANCE', 'GERMANY') AND cn.name IN ('FRANCE', 'GERMANY') AND sn.name <> cn.name
      AND l.shipDate >= DATE '1995-01-01' AND l.shipDate < DATE '1997-01-01'
    GROUP BY 1, 2, 3
    ORDER BY 1, 2, 3`,

  8: `
    SELECT year(o.orderDate)::INTEGER AS year,
      sum(CASE WHEN sn.name = 'BRAZIL' THEN l.price * (1 - l.discount) ELSE 0 END)
        / sum(l.price * (1 - l.discount)) AS share
    FROM lines l
    JOIN parts p ON p.partKey = l.partKey
    JOIN orders o ON o.orderKey = l.orderKey
    JOIN customers c ON c.customerKey = o.customerKey
    JOIN nations cn ON cn.nationKey = c.nationKey
    JOIN regions r ON r.regionKey = cn.regionKey
    JOIN suppliers s ON s.supplierKey = l.supplierKey
    JOIN nations sn ON sn.nationKey = s.nationKey
    WHERE p.type = 'ECONOMY ANODIZED STEEL' AND r.name = 'AMERICA'
      AND o.orderDate >= DATE '1995-01-01' AND o.orderDate < DATE '1997-01-01'
    GROUP BY 1
    ORDER BY 1`,

  9: `
    SELECT n.name AS nation, year(o.orderDate)::INTEGER AS year,
      sum(l.price * (1 - l.discount) - u.cost * l.quantity) AS profit
    FROM lines l
    JOIN parts p ON p.partKey = l.partKey
    JOIN supplies u ON u.partKey = l.partKey AND u.supplierKey = l.supplierKey
    JOIN suppliers s ON s.supplierKey = l.supplierKey
    JOIN nations n ON n.nationKey = s.nationKey
    JOIN orders o ON o.orderKey = l.orderKey
    WHERE p.name LIKE '%green%'
    GROUP BY 1, 2
    ORDER BY 1, 2 DESC`,

  10: `
    WITH returned AS (
      SELECT o.customerKey, sum(l.price * (1 - l.discount)) AS revenue
      FROM lines l
      JOIN orders o ON o.orderKey = l.orderKey
      WHERE l.returnFlag = 'R' AND o.orderDate >= DATE '1993-10-01' AND o.orderDate < DATE '1994-01-01'
      GROUP BY o.customerKey
    )
    SELECT c.customerKey, c.name, r.revenue, c.balance, n.name AS nation, c.address, c.phone, c.comment
    FROM returned r
    JOIN customers c ON c.customerKey = r.customerKey
    JOIN nations n ON n.nationKey = c.nationKey
    ORDER BY r.revenue DESC, c.customerKey
    LIMIT 20`,

  11: `
    SELECT u.partKey, sum(u.cost * u.available) AS worth
    FROM supplies u
    JOIN suppliers s ON s.supplierKey = u.supplierKey
    JOIN nations n ON n.nationKey = s.nationKey
    WHERE n.name = 'GERMANY'
    GROUP BY u.partKey
    QUALIFY worth > avg(worth) OVER () * 3
    ORDER BY worth DESC, u.partKey`,

  12: `
    SELECT l.shipMode,
      count(*) FILTER (o.priority IN ('1-URGENT', '2-HIGH'))::INTEGER AS urgent,
      count(*) FILTER (o.priority NOT IN ('1-URGENT', '2-HIGH'))::INTEGER AS others
    FROM lines l
    JOIN orders o ON o.orderKey = l.orderKey
    WHERE l.shipMode IN ('MAIL', 'SHIP') AND l.shipDate < l.commitDate AND l.commitDate < l.receiptDate
      AND l.receiptDate >= DATE '1994-01-01' AND l.receiptDate < DATE '1995-01-01'
    GROUP BY l.shipMode
    ORDER BY l.shipMode`,

  13: `
    WITH placed AS (
      SELECT customerKey, count(*) AS total FROM orders WHERE comment NOT LIKE '%special%requests%' GROUP BY customerKey
    )
    SELECT coalesce(p.total, 0)::INTEGER AS orders, count(*)::INTEGER AS customers
    FROM customers c
    LEFT JOIN placed p ON p.customerKey = c.customerKey
    GROUP BY 1
    ORDER BY 2 DESC, 1 DESC`,

  14: `
    SELECT 100 * sum(l.price * (1 - l.discount)) FILTER (p.type LIKE 'PROMO%')
      / sum(l.price * (1 - l.discount)) AS percent
    FROM lines l
    JOIN parts p ON p.partKey = l.partKey
    WHERE l.shipDate >= DATE '1995-09-01' AND l.shipDate < DATE '1995-10-01'`,

  15: `
    WITH best AS (
      SELECT supplierKey, sum(price * (1 - discount)) AS revenue
      FROM lines
      WHERE shipDate >= DATE '1996-01-01' AND shipDate < DATE '1996-04-01'
      GROUP BY supplierKey
      QUALIFY revenue = max(revenue) OVER ()
    )
    SELECT s.supplierKey, s.name, s.address, s.phone, b.revenue
    FROM best b
    JOIN suppliers s ON s.supplierKey = b.supplierKey
    ORDER BY s.supplierKey`,

  16: `
    SELECT p.brand, p.type, p.size, count(DISTINCT u.supplierKey)::INTEGER AS suppliers
    FROM supplies u
    JOIN parts p ON p.partKey = u.partKey
    WHERE p.brand <> 'Brand#45' AND p.type NOT LIKE 'MEDIUM POLISHED%' AND p.size IN (3, 9, 14, 19, 23, 36, 45, 49)
      AND NOT EXISTS (
        SELECT 1 FROM suppliers s WHERE s.supplierKey = u.supplierKey AND s.comment LIKE '%Customer%Complaints%'
      )
    GROUP BY 1, 2, 3
    ORDER BY 4 DESC, 1, 2, 3`,

  17: `
    WITH small AS (
      SELECT l.price
      FROM lines l
      JOIN parts p ON p.partKey = l.partKey
      WHERE p.brand = 'Brand#23' AND p.container = 'MED BOX'
      QUALIFY l.quantity < 0.2 * avg(l.quantity) OVER (PARTITION BY l.partKey)
    )
    SELECT sum(price) / 7 AS yearly FROM small`,

  18: `
    WITH large AS (SELECT orderKey, sum(quantity) AS items FROM lines GROUP BY orderKey HAVING items > 300)
    SELECT c.name, c.customerKey, o.orderKey, o.orderDate, o.totalPrice, g.items::INTEGER AS items
    FROM large g
    JOIN orders o ON o.orderKey = g.orderKey
    JOIN customers c ON c.customerKey = o.customerKey
    ORDER BY o.totalPrice DESC, o.orderDate, o.orderKey
    LIMIT 100`,

  19: `
    SELECT sum(l.price * (1 - l.discount)) AS revenue
    FROM lines l
    JOIN parts p ON p.partKey = l.partKey
    WHERE l.shipMode IN ('AIR', 'REG AIR') AND l.instruction = 'DELIVER IN PERSON' AND (
      p.brand = 'Brand#12' AND p.container IN ('SM BOX', 'SM CASE', 'SM PACK', 'SM PKG')
        AND p.size BETWEEN 1 AND 5 AND l.quantity BETWEEN 1 AND 11
      OR p.brand = 'Brand#23' AND p.container IN ('MED BAG', 'MED BOX', 'MED PACK', 'MED PKG')
        AND p.size BETWEEN 1 AND 10 AND l.quantity BETWEEN 10 AND 20
      OR p.brand = 'Brand#34' AND p.container IN ('LG BOX', 'LG CASE', 'LG PACK', 'LG PKG')
        AND p.size BETWEEN 1 AND 15 AND l.quantity BETWEEN 20 AND 30
    )`,

  20: `
    WITH sold AS (
      SELECT l.partKey, l.supplierKey, sum(l.quantity) AS items
      FROM lines l
      JOIN parts p ON p.partKey = l.partKey
      WHERE p.name LIKE 'forest%' AND l.shipDate >= DATE '1994-01-01' AND l.shipDate < DATE '1995-01-01'
      GROUP BY l.partKey, l.supplierKey
    )
    SELECT s.name, s.address
    FROM suppliers s
    JOIN nations n ON n.nationKey = s.nationKey
    WHERE n.name = 'CANADA' AND s.supplierKey IN (
      SELECT u.supplierKey
      FROM supplies u
      JOIN sold d ON d.partKey = u.partKey AND d.supplierKey = u.supplierKey
      WHERE u.available > 0.5 * d.items
    )
    ORDER BY s.name`,

  21: `
    SELECT s.name, count(*)::INTEGER AS waits
    FROM lines l
    JOIN suppliers s ON s.supplierKey = l.supplierKey
    JOIN nations n ON n.nationKey = s.nationKey
    JOIN orders o ON o.orderKey = l.orderKey
    WHERE n.name = 'SAUDI ARABIA' AND o.status = 'F' AND l.commitDate < l.receiptDate
      AND EXISTS (SELECT 1 FROM lines other WHERE other.orderKey = l.orderKey AND other.supplierKey <> l.supplierKey)
      AND NOT EXISTS (
        SELECT 1 FROM lines other
        WHERE other.orderKey = l.orderKey AND other.supplierKey <> l.supplierKey
          AND other.commitDate < other.receiptDate
      )
    GROUP BY s.name
    ORDER BY waits DESC, s.name
    LIMIT 100`,

  22: `
    WITH candidates AS (
      SELECT customerKey, balance, left(phone, 2) AS code
      FROM customers
      WHERE code IN ('13', '17', '18', '23', '29', '30', '31')
    )
    SELECT c.code, count(*)::INTEGER AS customers, sum(c.balance) AS total
    FROM candidates c
    WHERE c.balance > (SELECT avg(balance) FROM candidates WHERE balance > 0)
      AND NOT EXISTS (SELECT 1 FROM orders o WHERE o.customerKey = c.customerKey)
    GROUP BY c.code
    ORDER BY c.code`,
};

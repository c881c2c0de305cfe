export default {
  common: {
    delete: '删除',
    deleted: '已删除',
    deleteNamed: '删除{name}',
    editNamed: '编辑{name}',
    forGood: '此操作无法撤销。',
    goHome: '返回首页',
    close: '关闭',
  },
  shell: {
    clients: 'OAuth 客户端',
    webhooks: 'Webhook 失败记录',
    admin: '管理',
    dark: '使用深色主题',
    light: '使用浅色主题',
    menu: '菜单',
    skip: '跳到正文',
    you: '我的',
  },
  forbidden: {
    title: '你无权访问此页面',
    text: '你的账号没有所需的角色，可以请管理员为你添加。',
  },
  needsServer: {
    title: '此页面需要服务器',
    text: '模拟模式没有管理页面。请用“npm run dev”启动应用后查看。',
  },
  unavailable: {
    title: '暂时无法打开此页面',
    text: '你仍处于登录状态，但页面未能加载。',
  },
  notFound: {
    title: '页面不存在',
    text: '网址可能有误，或页面已被移走。',
  },
  signIn: {
    mock: '此页面没有连接服务器。请用 {names} 登录，密码是“password”。',
  },
  signOut: {
    question: '退出 {name} 的登录？',
    text: '此浏览器的所有标签页都会退出。',
  },
}
